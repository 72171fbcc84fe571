// The answer is a copy of the label in the panel, so it cannot differ from the printed table.
// Written for old phones: no modules, no arrow functions.
(function () {
  var form = document.querySelector(".lookup");
  var answer = form.querySelector("output");
  function show() {
    var panel = document.querySelectorAll(".panel")[form.day.selectedIndex];
    var zones = panel.querySelectorAll(".zone"); // highest first
    var level = parseFloat(form.level.value);
    answer.innerHTML = "";
    answer.removeAttribute("data-action");
    for (var i = 0; i < zones.length; i++) {
      if (level >= parseFloat(zones[i].getAttribute("data-" + form.unit.value))) {
        answer.innerHTML = zones[i].innerHTML;
        answer.setAttribute("data-action", zones[i].getAttribute("data-action"));
        return;
      }
    }
  }
  form.oninput = form.onchange = show;
  form.onsubmit = function () { return false; };
  form.hidden = false;
})();
