// Looks a home up by the days of use that it stores. Written for old phones.
//
// SUPPLIES has the ladders of each choice, and CHOICES names each by its supply and, among the
// kinds of store, its kind. A ladder is for `people` (or litres a day), or for any if that is null.
// A rung is [days stored, an answer that is kept for older scripts, the answer up to the next rung].
// An answer is [letter, service level at this rung, at the next, low lines if there are any].
// The first ladder's `known` has the survey's own answers, as [people, days stored, answer].
(function () {
  var form = document.querySelector("form");

  // A user's page may lack some parts.
  function part(id) { return document.getElementById(id) || {}; }

  function inOurDigits(text) {
    return text.replace(/[\u0660-\u0669\u06f0-\u06f9]/g, function (d) {
      return d.charCodeAt(0) % 16;
    }).replace(/[\u0966-\u096f\u09e6-\u09ef\u0be6-\u0bef\u0c66-\u0c6f\u0ce6-\u0cef]/g, function (d) {
      return d.charCodeAt(0) % 16 - 6;
    });
  }

  // Reads "1000", "1,000", "1.000 L", "2 x 200" or "1000 + 500". Anything else is NaN.
  function total(text) {
    var isWhole = /^(\d+|[1-9]\d{0,2}([,.\s\u066c]\d{2,3})*[,.\s\u066c]\d{3})$/;
    return inOurDigits(text).split("+").reduce(function (sum, term) {
      return sum + term.split(/[x\u00d7*]/i).reduce(function (product, factor) {
        var digits = factor.replace(/l(it(re|er)s?)?\s*$/i, "").trim();
        return product * (isWhole.test(digits) ? parseInt(digits.replace(/\D/g, ""), 10) : NaN);
      }, 1);
    }, 0);
  }

  function read(name) {
    var text = form[name].value.trim(), value = total(text);
    part(name + "-hint").hidden = !text || value > 0 || (value === 0 && name === "litres");
    part(name + "-sum").hidden = !(value > 0) || /^\d+$/.test(text);
    part(name + "-sum").textContent = "= " + value;
    return value;
  }

  function between(low, high, along) { return low + along * (high - low); }

  function unpacked(answer, along) {
    var low = answer[3] || { save: null, order: null, savingDays: [0, 0], loads: [0, 0] };
    return {
      letter: answer[0], save: low.save, order: low.order,
      level: between(answer[1], answer[2], along),
      savingDays: between(low.savingDays[0], low.savingDays[1], along),
      loads: between(low.loads[0], low.loads[1], along)
    };
  }

  function onLadder(ladder, days) {
    for (var i = 0; i + 1 < ladder.rungs.length; i++) {
      var rung = ladder.rungs[i], next = ladder.rungs[i + 1];
      if (rung[2] && days > rung[0] - 1e-7 && days < next[0] + 1e-7) {
        return unpacked(rung[2], (days - rung[0]) / (next[0] - rung[0]));
      }
    }
    return null;
  }

  // Between two ladders, the one for the larger use decides, as its home is the one at risk.
  function find(ladders, people, litres) {
    var days = litres / (people * ladders[0].each), at = 0, found;
    while (at < ladders.length && ladders[at].people !== null && ladders[at].people < people) at++;
    var above = ladders[at], below = ladders[at - 1];
    var known = ladders[0].known.filter(function (one) {
      return (one[0] === null || one[0] === people) && Math.abs(one[1] - days) < 1e-7;
    })[0];
    if (known) {
      found = unpacked(known[2], 0);
    } else if (above && (above.people === null || above.people === people)) {
      found = onLadder(above, days);
    } else if (above && below) {
      found = onLadder(above, days);
      var other = found && onLadder(below, days);
      if (other && other.letter === found.letter && other.save === found.save && other.order === found.order) {
        var along = (people - below.people) / (above.people - below.people);
        ["level", "savingDays", "loads"].forEach(function (name) {
          found[name] = between(other[name], found[name], along);
        });
      }
    }
    if (found) found.ladder = above || below;
    return found;
  }

  // The ladders for what is ticked: undefined until all is, and null if there are none.
  function chosenLadders() {
    var supply = form.querySelector("[name=supply]:checked");
    var kind = form.kind ? form.querySelector("[name=kind]:checked") : { value: 0 };
    if (!supply || !kind) return undefined;
    var index = window.CHOICES ? CHOICES.indexOf(supply.value + " " + kind.value) : supply.value;
    return SUPPLIES[index] || null;
  }

  function showLowLines(found, litres) {
    var table = document.getElementById("low-lines");
    if (!table) return;
    function line(fraction) {
      if (!fraction) return fraction === 0 ? table.getAttribute("data-empty") : "\u2013";
      if (fraction === 1) return table.getAttribute("data-top");
      var top = Math.round(8 * fraction), bottom = 8, isEighth = Math.abs(8 * fraction - top) < 1e-6;
      while (bottom > 1 && top % 2 === 0) { top /= 2; bottom /= 2; }
      var amount = table.getAttribute("data-litres").replace("#", Math.round(fraction * litres));
      return (isEighth ? top + "/" + bottom : Math.round(100 * fraction) + "%") + " (" + amount + ")";
    }
    var orders = found.order !== null;
    var isOftenDry = !found.save && found.level < 0.985;
    part("save").textContent = isOftenDry ? table.getAttribute("data-nearly") : line(found.save);
    part("order").textContent = line(found.order);
    part("saving-days").textContent = found.save ? Math.max(Math.round(found.savingDays * table.getAttribute("data-days")), 1) : "\u2013";
    part("loads").textContent = orders ? Number(found.loads.toFixed(1)) : "\u2013";
    part("money").textContent = orders ? Number((found.loads.toFixed(2) * found.ladder.loadPrice).toPrecision(2)) : "\u2013";
  }

  function show() {
    var people = read("people"), litres = read("litres"), ladders = chosenLadders();
    var isAsked = ladders !== undefined && people > 0 && litres >= 0;
    var found = isAsked && ladders && find(ladders, people, litres);
    part("found").hidden = !found;
    part("none").hidden = !isAsked || !!found;
    if (!found) return;
    var needed = Math.round(found.ladder.daysNeeded * people * found.ladder.each);
    part("letter").textContent = found.letter;
    part("promise").textContent = Math.min(Math.round(100 * found.level), found.level >= 0.9 ? 99 : 89);
    part("short").hidden = found.level >= found.ladder.aim || needed <= litres;
    part("needed").textContent = Math.ceil(needed / 10) * 10;
    showLowLines(found, litres);
  }
  form.oninput = show;
  form.onchange = function (event) {
    show();
    // On a small screen the answer lies below a long list of supplies.
    if (event.target.name === "supply") form.querySelector("output").scrollIntoView(false);
  };
  form.onsubmit = function () { return false; };
})();
