using System.Text.Json.Nodes;
using EegRegistry.Answers;
using EegRegistry.Configuration;
using EegRegistry.Store;
using Hl7.Fhir.Model;
using Hl7.Fhir.Serialization;

namespace EegRegistry.Fhir;

/// <summary>
/// Keeps each patient's stored resources equal to what the registry now says: new, amended or withdrawn.
/// </summary>
internal static class Outbox
{
    /// <summary>The resources that have to be saved.</summary>
    public static List<OutboxItem> Changes(
        Session db,
        PatientRow patient,
        Everyone peers,
        Settings settings,
        DateOnly today
    )
    {
        var stored = db.Outbox(patient.Id).ToDictionary(item => (item.Type, item.Identifier));
        var findings = new Findings(db.Dossier(patient), peers);
        var builder = new PatientResources(findings, db.ActiveProfile(), settings, today);

        // A channel's Observation that has gone out is kept true, even once the setting asks for summaries.
        bool IsWanted(string identifier) =>
            settings.Fhir.Detail == FhirDetail.Channels || stored.ContainsKey(("Observation", identifier));

        var latestReport = db.Reports(patient.Id).FirstOrDefault();
        var resources = patient.IsListed
            ? builder.Build(latestReport, IsWanted, db.ProvenanceOf(patient.Id) == Answers.Provenance.Simulated)
            : [];
        List<OutboxItem> changes = [];
        foreach (var resource in resources)
        {
            string identifier = ((IIdentifiable<List<Identifier>>)resource).Identifier[0].Value!;
            string json = resource.ToJson();
            string hash = Json.Hash(json);
            if (!stored.Remove((resource.TypeName, identifier), out var old))
            {
                changes.Add(
                    new OutboxItem
                    {
                        PatientId = patient.Id,
                        Type = resource.TypeName,
                        Identifier = identifier,
                        ContentHash = hash,
                        Version = 1,
                        Json = json,
                    }
                );
            }
            else if (old.ContentHash != hash || old.IsWithdrawn)
            {
                changes.Add(
                    old with
                    {
                        ContentHash = hash,
                        Version = old.Version + 1,
                        IsWithdrawn = false,
                        Json = Amended(resource).ToJson(),
                    }
                );
            }
        }

        // A recording that waits for a new analysis has not been withdrawn.
        string[] waiting = [.. findings.Dossier.Studies.Where(study => study.IsWaiting).Select(builder.KeyOf)];
        var gone = stored.Values.Where(item =>
            item is { IsWithdrawn: false, Type: not ("Patient" or "Device") } && !IsWaiting(item)
        );
        changes.AddRange(
            gone.Select(item => item with { Version = item.Version + 1, IsWithdrawn = true, Json = Withdrawn(item) })
        );
        return changes;

        bool IsWaiting(OutboxItem item) =>
            waiting.Any(key => item.Identifier.StartsWith(key, StringComparison.Ordinal));
    }

    private static Resource Amended(Resource resource)
    {
        (resource as Observation)?.Status = ObservationStatus.Amended;
        (resource as DiagnosticReport)?.Status = DiagnosticReport.DiagnosticReportStatus.Amended;
        return resource;
    }

    /// <summary>The values go too: they may be another child's.</summary>
    private static string Withdrawn(OutboxItem item)
    {
        const string Status = "entered-in-error";
        var resource = JsonNode.Parse(item.Json)!.AsObject();
        string[] dropped = ["value", "component", "note", "result", "conclusion", "presentedForm", "clinicalStatus"];
        resource
            .Select(field => field.Key)
            .Where(name => dropped.Any(start => name.StartsWith(start, StringComparison.Ordinal)))
            .ToList()
            .ForEach(name => resource.Remove(name));
        if (item.Type == "Condition")
        {
            resource["verificationStatus"] = Coded(
                "http://terminology.hl7.org/CodeSystem/condition-ver-status",
                Status
            );
        }
        else
        {
            resource["status"] = Status;
        }

        if (item.Type == "Observation")
        {
            resource["dataAbsentReason"] = Coded("http://terminology.hl7.org/CodeSystem/data-absent-reason", "error");
        }

        return resource.ToJsonString(Json.Stored);

        static JsonObject Coded(string system, string code) =>
            new() { ["coding"] = new JsonArray(new JsonObject { ["system"] = system, ["code"] = code }) };
    }
}
