// Looks a home up by the days of use that it stores. Written for old phones.
//
// SUPPLIES has the ladders of each choice, and CHOICES names each by its supply and, among the
// kinds of store, its kind. A ladder is for `people` (or litres a day), or for any if that is null.
// A rung is [days stored, an answer that is kept for older scripts, the answer up to the next rung].
// An answer is [letter, share of days that the store lasts at this rung, at the next, any low lines].
// The first ladder has the letter of the choice's `plain` sheet, and as `known` the survey's own
// answers: [people, days stored, answer, days of storage needed].
// FOR_OTHER_SUPPLIES has each kind's plain sheet, and SHEETS each letter's lines and file.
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
    if (!found) return { letter: ladders[0].plain };
    found.ladder = above || below;
    found.daysNeeded = known ? known[3] : found.ladder.daysNeeded;
    return found;
  }

  // The answer for what is ticked, or undefined until all is. Off the ladders it has only a letter.
  function answerFor(people, litres) {
    var supply = form.querySelector("[name=supply]:checked");
    var kind = form.kind ? form.querySelector("[name=kind]:checked") : { value: 0 };
    if (!supply || !kind || !(people > 0 && litres >= 0)) return undefined;
    if (!litres) return {};
    var ladders = SUPPLIES[window.CHOICES ? CHOICES.indexOf(supply.value + " " + kind.value) : supply.value];
    return ladders ? find(ladders, people, litres) : { letter: (window.FOR_OTHER_SUPPLIES || [])[kind.value] };
  }

  function twoFigures(value) { return Number(value.toPrecision(2)); }

  function showFigures(found, lines, litres) {
    var table = document.getElementById("low-lines"), ladder = found.ladder || {};
    if (!table) return;
    function row(id, text) {
      part(id).textContent = text || "";
      (part(id).parentNode || {}).hidden = !text;
    }
    function line(fraction) {
      if (!fraction) return fraction === 0 && table.getAttribute("data-empty");
      if (fraction === 1) return table.getAttribute("data-top");
      var top = Math.round(8 * fraction), bottom = 8, isEighth = Math.abs(8 * fraction - top) < 1e-6;
      while (bottom > 1 && top % 2 === 0) { top /= 2; bottom /= 2; }
      var amount = table.getAttribute("data-litres").replace("#", Math.round(fraction * litres));
      return (isEighth ? top + "/" + bottom : Math.round(100 * fraction) + "%") + " (" + amount + ")";
    }
    // No store covers every day, so no count of days is 0.
    function days(share) { return found.ladder && Math.max(Math.round(share * table.getAttribute("data-days")), 1); }
    row("lines", lines.map(line).join(", "));
    row("dry-days", !found.topsUp && days(1 - found.level));
    row("days-without", found.topsUp && days(1 - found.level));
    // Where no line pays, saving still helps a store that is often dry. It is not promised.
    row("save", line(found.save) || (found.level < 0.985 && table.getAttribute("data-nearly")));
    row("saving-days", found.save && days(found.savingDays));
    row("order", line(found.order));
    row("loads", ladder.backup && String(Number(found.loads.toFixed(1)))); // on older pages
    row("money", ladder.loadPrice && String(twoFigures(Number((found.loads * ladder.loadPrice).toFixed(2)))));
    row("hours", ladder.minutes && String(twoFigures(Number((found.loads * ladder.minutes / 60).toFixed(1)))));
  }

  // The store that would reach the aim is rounded up to two figures, as on the list.
  function showStorageNeeded(found, people, litres) {
    var needed = found.ladder ? found.daysNeeded * people * found.ladder.each : 0;
    var step = Math.pow(10, Math.floor(Math.log(needed) / Math.LN10) - 1);
    part("short").hidden = needed <= litres;
    part("needed").textContent = needed && twoFigures(Math.ceil(needed / step) * step);
  }

  function show() {
    var people = read("people"), litres = read("litres"), found = answerFor(people, litres);
    // An older page cannot say that a sheet has no figures.
    var fits = found && found.letter && (found.ladder || document.getElementById("unknown"));
    part("found").hidden = !fits;
    part("none").hidden = !found || !!fits;
    if (!fits) return;
    var sheet = (window.SHEETS || {})[found.letter] || { lines: [] };
    found.topsUp = found.ladder && found.ladder.backup && found.ladder.backup !== "load";
    part("letter").textContent = found.letter;
    part("open").hidden = !sheet.file;
    part("open").href = "./" + encodeURIComponent(sheet.file);
    part("plain").hidden = sheet.lines.length > 0;
    part("unknown").hidden = !!found.ladder;
    part("promised").hidden = !found.ladder || !!found.topsUp;
    part("promise").textContent = Math.min(Math.round(100 * found.level), found.level >= 0.9 ? 99 : 89);
    part("often-short").hidden = !(found.level < 0.9);
    showStorageNeeded(found, people, litres);
    showFigures(found, sheet.lines, litres);
  }
  form.oninput = show;
  form.onchange = function (event) {
    show();
    // On a small screen the answer lies below a long list of supplies.
    if (event.target.name === "supply") form.querySelector("output").scrollIntoView(false);
  };
  form.onsubmit = function () { return false; };
})();
