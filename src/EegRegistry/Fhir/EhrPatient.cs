using System.Text.Json;
using EegRegistry.Clinical;
using EegRegistry.Interchange;
using EegRegistry.Signals;
using EegRegistry.Store;

namespace EegRegistry.Fhir;

/// <summary>Finds the EHR's own Patient, which is never changed.</summary>
internal sealed class EhrPatient(Registry registry, FhirServer server, CancellationToken cancellation)
{
    private string IdSystem => registry.Settings.Fhir.PatientIdentifierSystem;

    /// <summary>The server's reference, or why a person has to look.</summary>
    public async Task<Outcome<string>> Resolve(OutboxItem patient)
    {
        var found = await Search(patient.Identifier);
        if (found.Count > 1)
        {
            return Undefined.Because($"the EHR has {found.Count} patients with this id");
        }

        if (found.Count == 1)
        {
            return Checked(found[0], JsonElement.Parse(patient.Json));
        }

        return registry.Settings.Fhir.CreateMissingPatients
            ? await Create(patient)
            : Undefined.Because($"the EHR has no patient with this id in {IdSystem}");
    }

    private static Outcome<string> Checked(JsonElement theirs, JsonElement ours)
    {
        if (
            BirthDateOf(theirs) is { } theirDate
            && BirthDateOf(ours) is { } ourDate
            && !ourDate.CouldBeSameBirth(theirDate)
        )
        {
            return Undefined.Because($"the EHR's patient with this id was born on {theirDate}, ours on {ourDate}");
        }

        return $"Patient/{theirs.Text("id")}";
    }

    private static PartialDate? BirthDateOf(JsonElement patient) => FhirJson.Date(patient.Text("birthDate") ?? "");

    private async Task<List<JsonElement>> Search(string code)
    {
        var reply = await server.Send(Vocabulary.Condition("Patient", IdSystem, code), content: null, cancellation);
        if (reply.IsRefusal || reply.Body.Text("resourceType") != "Bundle")
        {
            throw new ServerUnavailableException($"the search for a patient got no Bundle: {server.Reason(reply)}")
            {
                IsAboutRequest = reply.IsRefusal,
            };
        }

        // A server may ignore a parameter that it does not know, and answer with everyone.
        var resources = reply.Body.Items("entry").Select(entry => entry.At("resource"));
        return
        [
            .. resources.Where(resource =>
                resource.Text("resourceType") == "Patient" && resource.Items("identifier").Exists(IsOurs)
            ),
        ];

        bool IsOurs(JsonElement identifier) =>
            identifier.Text("system") == IdSystem && identifier.Text("value") == code;
    }

    private async Task<Outcome<string>> Create(OutboxItem patient)
    {
        var transaction = new Bundles(registry.Home).Transaction([patient], resolved: new Dictionary<string, string>());
        var reply = await server.Send("", transaction, cancellation);
        var entry = new EntryReply(reply.Body.Items("entry").FirstOrDefault());
        if (!reply.IsRefusal && !entry.Reply.IsRefusal && entry.ReferenceTo("Patient") is { } created)
        {
            return created;
        }

        return Undefined.Because(
            $"the EHR did not create the patient: {server.Reason(reply.IsRefusal ? reply : entry.Reply)}"
        );
    }
}
