// Medplum's FHIR router on loopback, in memory, validating every write. Prints its port, and ends with its input.
import { createServer } from "node:http";
import { getStatus, indexSearchParameterBundle, indexStructureDefinitionBundle, normalizeOperationOutcome, validateResource } from "@medplum/core";
import { readJson } from "@medplum/definitions";
import { FhirRouter, MemoryRepository } from "@medplum/fhir-router";

indexStructureDefinitionBundle(readJson("fhir/r4/profiles-types.json"));
indexStructureDefinitionBundle(readJson("fhir/r4/profiles-resources.json"));
indexSearchParameterBundle(readJson("fhir/r4/search-parameters.json"));

class ValidatingRepository extends MemoryRepository {
  createResource(resource, options) {
    validateResource(resource);
    return super.createResource(resource, options);
  }

  updateResource(resource, options) {
    validateResource(resource);
    return super.updateResource(resource, options);
  }
}

const router = new FhirRouter();
const repository = new ValidatingRepository();

async function answer(request) {
  const text = Buffer.concat(await chunksOf(request)).toString();
  const call = { method: request.method, url: request.url, pathname: "", params: {}, query: {}, headers: request.headers, body: text && JSON.parse(text), config: { transactions: true } };
  return router.handleRequest(call, repository);
}

async function chunksOf(request) {
  const chunks = [];
  for await (const chunk of request) {
    chunks.push(chunk);
  }

  return chunks;
}

const server = createServer(async (request, response) => {
  const [outcome, resource] = await answer(request).catch((error) => [normalizeOperationOutcome(error)]);
  response.writeHead(getStatus(outcome), { "Content-Type": "application/fhir+json" });
  response.end(JSON.stringify(resource ?? outcome));
});
server.listen(0, "127.0.0.1", () => console.log(server.address().port));
process.stdin.resume().on("end", () => process.exit());
