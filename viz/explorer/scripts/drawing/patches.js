// Pictures made of patches of one colour each.

function trace(context, shape) {
  const size = context.canvas.width;
  context.beginPath();
  for (const [x, y] of shape) context.lineTo(size * x, size * y);
  context.closePath();
}

/** Paint each [shape, colour]. A few get white gaps; a crowd is paler, so the point stands out. */
export function paintShapes(context, shapes) {
  const isCrowded = shapes.length > 600;
  context.globalAlpha = isCrowded ? 0.6 : 1;
  context.lineJoin = "round";
  context.lineWidth = context.canvas.width / (shapes.length > 60 ? 1000 : 450);
  // Neighbours each cover part of a pixel. Adding the parts up leaves no seam between them.
  context.globalCompositeOperation = "lighter";
  for (const [shape, color] of shapes) {
    trace(context, shape);
    context.fillStyle = color;
    context.fill();
  }
  context.globalCompositeOperation = "source-over";
  context.strokeStyle = "white";
  for (const [shape] of isCrowded ? [] : shapes) {
    trace(context, shape);
    context.stroke();
  }
}

export const shapesOf = (map) => Array.from({ length: map.count }, (_, id) => map.shape(id));

export function paintRegions(context, map) {
  paintShapes(
    context,
    shapesOf(map).map((shape, id) => [shape, map.color(id)]),
  );
}
