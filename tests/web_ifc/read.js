// node read.js OUTPUT.json MODEL...: what web-ifc reads of each product, its colours and SeismicAppraisal properties.
import { readFileSync, writeFileSync } from "node:fs";
import { IfcAPI, IFCRELDEFINESBYPROPERTIES, LogLevel } from "web-ifc";

const [output, ...paths] = process.argv.slice(2);
const api = new IfcAPI();
await api.Init();
api.SetLogLevel(LogLevel.LOG_LEVEL_OFF);

function colours(model) {
  const found = {};
  api.StreamAllMeshes(model, (mesh) => {
    const placed = Array.from({ length: mesh.geometries.size() }, (_, index) => mesh.geometries.get(index));
    found[mesh.expressID] = placed
      .filter((part) => api.GetGeometry(model, part.geometryExpressID).GetIndexDataSize()) // an axis has no triangles
      .map(({ color: { x, y, z, w } }) => [...[x, y, z].map((c) => Math.round(255 * c)), Math.round(100 * (1 - w)) / 100]);
  });
  return found;
}

function properties(model) {
  const found = {};
  for (const number of api.GetLineIDsWithType(model, IFCRELDEFINESBYPROPERTIES)) {
    const link = api.GetLine(model, number);
    const set = link.RelatingPropertyDefinition?.value;
    if (set && api.GetLine(model, set)?.Name?.value === "SeismicAppraisal") {
      const entries = api.GetLine(model, set, true).HasProperties.map((p) => [p.Name.value, p.NominalValue.value]);
      for (const owner of link.RelatedObjects) found[owner.value] = Object.fromEntries(entries);
    }
  }
  return found;
}

const files = paths.map((path) => {
  const model = api.OpenModel(new Uint8Array(readFileSync(path)));
  const read = { schema: api.GetModelSchema(model), colours: colours(model), properties: properties(model) };
  api.CloseModel(model);
  return read;
});
writeFileSync(output, JSON.stringify(files));
