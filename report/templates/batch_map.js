const byId = (id) => document.getElementById(id);
const filled = (holder, ...values) => holder.dataset.text.replace(/#(\d)/g, (_, place) => values[place - 1]);

// A Mercator plan on a canvas, north up. It has no background, which would need the network.
function buildingMap(located, describe) {
  const EARTH_M = 6378137;
  const RADIANS = Math.PI / 180;
  const canvas = byId("map");
  const pen = canvas.getContext("2d");
  const project = (longitude, latitude) => [
    EARTH_M * longitude * RADIANS,
    -EARTH_M * Math.asinh(Math.tan(Math.max(-85, Math.min(85, latitude)) * RADIANS)),
  ];
  const marks = new Map([...document.querySelectorAll("defs path")].map((path, severity) =>
    [path.id.replace("mark-", ""), { path: new Path2D(path.getAttribute("d")), fill: path.getAttribute("fill"), severity }]));
  // The worst are drawn last, so that a pass never hides a failure.
  const order = (point) => (point.building.outcome === "pass" ? 99 : point.mark.severity);
  const points = located
    .map((building) => ({ building, mark: marks.get(building.outcome), at: project(building.longitude, building.latitude) }))
    .sort((a, b) => order(b) - order(a));
  let shown = points;
  let visible = [];
  let centre = [0, 0];
  let scale = 1;
  let drawing = false;
  const onScreen = ([x, y]) =>
    [(x - centre[0]) * scale + canvas.clientWidth / 2, (y - centre[1]) * scale + canvas.clientHeight / 2];

  // `trim` leaves out that share at each edge: one mistyped location would shrink the city to a dot.
  function fit(trim) {
    if (shown.length) {
      const [xs, ys] = [0, 1].map((axis) => Float64Array.from(shown, (point) => point.at[axis]).sort());
      const skip = Math.floor(shown.length * trim);
      const [[x0, x1], [y0, y1]] = [xs, ys].map((values) => [values[skip], values[values.length - 1 - skip]]);
      const whole = Math.max(xs.at(-1) - xs[0], ys.at(-1) - ys[0]);
      if (skip && whole < 3 * Math.max(x1 - x0, y1 - y0)) return fit(0);
      centre = [(x0 + x1) / 2, (y0 + y1) / 2];
      scale = 0.85 * Math.min(canvas.clientWidth / Math.max(x1 - x0, 200), canvas.clientHeight / Math.max(y1 - y0, 200));
    }
    draw();
  }

  function draw() {
    drawing = false;
    const [width, height, ratio] = [canvas.clientWidth, canvas.clientHeight, window.devicePixelRatio];
    Object.assign(canvas, { width: width * ratio, height: height * ratio });
    visible = shown.filter((point) => {
      const [x, y] = (point.pixel = onScreen(point.at));
      return x > -20 && y > -20 && x < width + 20 && y < height + 20;
    });
    const size = visible.length > 2000 ? 0.45 : visible.length > 300 ? 0.7 : 1.1;
    Object.assign(pen, { strokeStyle: "#333", lineWidth: 0.8 });
    for (const { building, mark, pixel } of visible) {
      pen.fillStyle = mark.fill;
      if (building.footprint && scale > 0.3) {
        pen.setTransform(ratio, 0, 0, ratio, 0, 0);
        drawFootprint(building.footprint);
      }
      pen.setTransform(size * ratio, 0, 0, size * ratio, pixel[0] * ratio, pixel[1] * ratio);
      pen.fill(mark.path);
      pen.stroke(mark.path);
    }
    pen.setTransform(ratio, 0, 0, ratio, 0, 0);
    drawScale(height);
    byId("in-view").textContent = filled(byId("in-view"), visible.length, points.length);
  }

  function drawFootprint(polygons) {
    pen.beginPath();
    for (const ring of polygons.flat()) {
      ring.forEach((corner, place) => pen[place ? "lineTo" : "moveTo"](...onScreen(project(...corner))));
    }
    pen.globalAlpha = 0.4;
    pen.fill("evenodd");
    pen.globalAlpha = 1;
    pen.stroke();
  }

  function drawScale(height) {
    const latitude = Math.atan(Math.sinh(-centre[1] / EARTH_M));
    const metresPerPixel = Math.cos(latitude) / scale;
    const power = 10 ** Math.floor(Math.log10(150 * metresPerPixel));
    const metres = power * [5, 2, 1].find((step) => step * power <= 150.001 * metresPerPixel);
    const degrees = (value, signs) => Math.abs(value / RADIANS).toFixed(4) + "°" + signs[Number(value < 0)];
    const label = [metres >= 1000 ? metres / 1000 + " km" : metres + " m", "↑ N",
      degrees(centre[0] / EARTH_M, "EW") + " " + degrees(latitude, "NS")].join("    ");
    pen.font = "12px sans-serif";
    pen.fillStyle = "#fffd";
    pen.fillRect(6, height - 36, pen.measureText(label).width + 12, 30);
    pen.fillStyle = "#333";
    pen.fillRect(12, height - 14, metres / metresPerPixel, 3);
    pen.fillText(label, 12, height - 20);
  }

  function drawSoon() {
    if (!drawing) requestAnimationFrame(draw);
    drawing = true;
  }

  function zoom(factor, x = canvas.clientWidth / 2, y = canvas.clientHeight / 2) {
    const next = Math.min(20, Math.max(1e-5, scale * factor));
    const offsets = [x - canvas.clientWidth / 2, y - canvas.clientHeight / 2];
    centre = centre.map((value, axis) => value + offsets[axis] * (1 / scale - 1 / next));
    scale = next;
    drawSoon();
  }

  let drag = null;
  canvas.onpointerdown = (event) => {
    drag = { x: event.clientX, y: event.clientY, from: centre, moved: false };
    canvas.setPointerCapture(event.pointerId);
  };
  canvas.onpointerup = canvas.onpointercancel = () => drag && (drag.ended = true);
  canvas.onpointermove = (event) => {
    if (!drag || drag.ended) return;
    const [dx, dy] = [event.clientX - drag.x, event.clientY - drag.y];
    drag.moved ||= Math.hypot(dx, dy) > 4;
    centre = [drag.from[0] - dx / scale, drag.from[1] - dy / scale];
    drawSoon();
  };
  canvas.onclick = (event) => {
    if (drag?.moved) return;
    const near = visible.filter(({ pixel }) => Math.hypot(pixel[0] - event.offsetX, pixel[1] - event.offsetY) < 9);
    byId("picked").replaceChildren(...near.reverse().slice(0, 50).map((point) => describe(point.building)));
    byId("picked").hidden = !near.length;
  };
  canvas.ondblclick = (event) => zoom(2, event.offsetX, event.offsetY);
  canvas.onwheel = (event) => {
    if (!event.ctrlKey) return; // the wheel alone scrolls the page
    event.preventDefault();
    zoom(event.deltaY < 0 ? 1.3 : 1 / 1.3, event.offsetX, event.offsetY);
  };
  byId("zoom-in").onclick = () => zoom(2);
  byId("zoom-out").onclick = () => zoom(0.5);
  byId("zoom-all").onclick = () => fit(0);
  window.onresize = drawSoon;

  return (matches) => {
    shown = points.filter((point) => matches(point.building));
    byId("picked").hidden = true;
    fit(0.02);
  };
}
