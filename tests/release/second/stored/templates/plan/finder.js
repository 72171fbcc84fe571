// Looks a home up by the days of use that it stores. Written for old phones.
(function () {
  var form = document.querySelector("form");
  function part(id) { return document.getElementById(id); }

  // A whole number in the digits of any script that we print. "1.000" could be two things.
  function whole(text) {
    var plain = text.replace(/\s/g, "").replace(/[\u0660-\u0669\u06f0-\u06f9]/g, function (d) {
      return d.charCodeAt(0) % 16;
    }).replace(/[\u0966-\u096f\u09e6-\u09ef\u0be6-\u0bef\u0c66-\u0c6f\u0ce6-\u0cef]/g, function (d) {
      return d.charCodeAt(0) % 16 - 6;
    });
    return /^\d+$/.test(plain) ? parseInt(plain, 10) : NaN;
  }

  // A rung is [days, [sheet, share], [a sheet for up to the next rung, its share here and there]].
  function find(ladder, days) {
    for (var i = 0; i < ladder.rungs.length; i++) {
      var rung = ladder.rungs[i], next = ladder.rungs[i + 1];
      if (Math.abs(days - rung[0]) < 1e-7) return rung[1];
      if (next && rung[2] && days > rung[0] && days < next[0] - 1e-7) {
        var along = (days - rung[0]) / (next[0] - rung[0]);
        return [rung[2][0], rung[2][1] + along * (rung[2][2] - rung[2][1])];
      }
    }
    return null;
  }

  function show() {
    var people = whole(form.people.value), litres = whole(form.litres.value);
    var supply = form.querySelector(":checked"), isAsked = supply && people > 0 && litres >= 0;
    var ladder = isAsked && (SUPPLIES[supply.value] || []).filter(function (one) {
      return one.people === null || one.people === people;
    })[0];
    var found = ladder && find(ladder, litres / (people * ladder.each));
    part("found").hidden = !found;
    part("none").hidden = !isAsked || !!found;
    if (!found) return;
    var needed = Math.round(ladder.daysNeeded * people * ladder.each);
    part("letter").textContent = found[0];
    part("promise").textContent = Math.min(Math.round(100 * found[1]), found[1] >= 0.9 ? 99 : 89);
    part("short").hidden = found[1] >= ladder.aim || needed <= litres;
    part("needed").textContent = Math.ceil(needed / 10) * 10;
  }
  form.oninput = form.onchange = show;
  form.onsubmit = function () { return false; };
})();
