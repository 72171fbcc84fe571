// Shows the row of the first table of zones on the page that the chosen day and level fall in.
// Written for old phones: no modules, no arrow functions.
(function () {
  var form = document.querySelector(".lookup");
  var answer = form.querySelector("output");
  function show() {
    var rows = document.querySelectorAll(".table tbody")[form.day.selectedIndex].rows;
    var level = parseFloat(form.level.value);
    answer.innerHTML = "";
    answer.removeAttribute("data-action");
    for (var i = rows.length - 1; i >= 0; i--) {
      if (level >= parseFloat(rows[i].getAttribute("data-" + form.unit.value))) {
        var action = rows[i].getAttribute("data-action");
        var pictures = action.split(" ").map(function (name) {
          var picture = document.querySelector("[data-picture=" + name + "], #picture-" + name);
          return picture ? picture.innerHTML : "";
        });
        var cells = rows[i].querySelectorAll("td");
        answer.innerHTML = '<div class="pictures">' + pictures.join("") +
          "</div><p><b>" + cells[1].innerHTML + "</b><br>" +
          (cells[2].textContent === "–" ? "" : cells[2].innerHTML) + "</p>";
        answer.setAttribute("data-action", action);
        return;
      }
    }
  }
  form.oninput = form.onchange = show;
  form.onsubmit = function () { return false; };
  form.hidden = false;
})();
