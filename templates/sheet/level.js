// Reads the lookup's form: which day it is, and the level, which goes in the hidden field `level`.
// lookup.js then shows the answer. Written for old phones: no modules, no arrow functions.
(function () {
  var form = document.querySelector(".lookup");
  // The digit 0 of each script. The other nine follow it.
  var ZEROS = [
    0x660, 0x6f0, 0x7c0, 0x966, 0x9e6, 0xa66, 0xae6, 0xb66, 0xbe6, 0xc66, 0xce6, 0xd66, 0xde6,
    0xe50, 0xed0, 0xf20, 0x1040, 0x17e0, 0xff10
  ];
  var THOUSANDS = /^([1-9]\d{0,2}(?:([., '])\d{2,3})*?([., '])\d{3})(?:([.,])(\d{0,2}))?$/;

  function each(parent, selector, act) {
    Array.prototype.forEach.call(parent.querySelectorAll(selector), act);
  }

  function plain(character) {
    var code = character.charCodeAt(0);
    var zero = ZEROS.filter(function (first) { return first <= code && code < first + 10; })[0];
    return zero ? code - zero : { "٫": ".", "．": ".", "٬": ",", "،": ",", "，": "," }[character] || character;
  }

  // Nobody measures a store in millilitres, so 1.800 and 1,800 litres are both 1800 in any language.
  function numberIn(typed, unit) {
    var text = typed.replace(/\s+/g, " ").trim().replace(/[^ -~]/g, plain);
    var parts = unit === "litres" && THOUSANDS.exec(text);
    if (parts && (parts[2] || parts[3]) === parts[3] && parts[4] !== parts[3]) {
      text = parts[1].replace(/\D/g, "") + "." + (parts[5] || "");
    }
    return /^(\d+[.,]?\d*|[.,]\d+)$/.test(text) ? parseFloat(text.replace(",", ".")) : NaN;
  }

  // The litres of several vessels are added up, so each needs a figure.
  function readLevel() {
    var unit = form.unit.value, total = 0;
    each(form, ".vessel", function (gauge) {
      var box = gauge.querySelector("input"), level = numberIn(box.value, unit);
      var most = parseFloat(gauge.getAttribute("data-" + unit));
      var isWrong = box.value.trim() !== "" && (isNaN(level) || level > most);
      box.setAttribute("aria-invalid", isWrong);
      each(gauge, ".fault", function (fault) { fault.hidden = !isWrong || fault.getAttribute("data-unit") !== unit; });
      each(gauge, "button", function (button) {
        button.setAttribute("aria-pressed", level === parseFloat(button.getAttribute("data-" + unit)));
      });
      total += isWrong ? NaN : level;
    });
    return isNaN(total) ? "" : total;
  }

  function read() {
    var rows = form.querySelectorAll(".table tbody")[form.day.selectedIndex].rows;
    form.querySelector(".levels").hidden = rows.length < 2;
    form.level.value = rows.length < 2 ? 0 : readLevel();
  }

  function update() {
    read();
    if (form.oninput) form.oninput();
  }

  // Of several everyday choices none is preset: on the wrong one, the answer could be to empty the store.
  function choose(situation) {
    var days = [];
    each(form, ".situations button", function (button) {
      button.setAttribute("aria-pressed", button.value === situation);
    });
    each(form.day, "option[data-situation]", function (option) {
      option.hidden = option.disabled = option.getAttribute("data-situation") !== situation;
      if (!option.hidden) days.push(option);
    });
    var usual = days.filter(function (option) { return option.getAttribute("data-occasion") !== "cleaning"; });
    form.day.selectedIndex = usual.length === 1 ? usual[0].index : days.length === 1 ? days[0].index : 0;
    form.day.parentNode.hidden = days.length < 2;
    update();
  }

  each(form, ".situations button", function (button) {
    button.onclick = function () { choose(button.value); };
  });
  each(form, ".vessel", function (gauge) {
    each(gauge, "button", function (button) {
      button.onclick = function () {
        gauge.querySelector("input").value = parseFloat(button.getAttribute("data-" + form.unit.value));
        update();
      };
    });
  });
  // A figure in one unit would be another level in the next.
  form.unit.onchange = function () {
    each(form, ".vessel input", function (box) { box.value = ""; });
    update();
  };
  form.addEventListener("input", read, true);
  form.addEventListener("change", read, true);
  // A page that comes back from the history may hold another day's answer.
  window.addEventListener("pageshow", function (event) {
    if (event.persisted) {
      form.reset();
      choose("");
    }
  });
  choose("");
})();
