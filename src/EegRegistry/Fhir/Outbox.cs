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
internal sealed class Outbox(Registry registry)
{
    public const string BundleFile = "fhir-bundle.json";

    /// <summary>Saves what has changed, and the bundle beside the PDFs. False if there was nothing to do.</summary>
    /// <param name="approval">Given when the report is being signed, before the signature is stored.</param>
    public bool Store(
        Session db,
        PatientRow patient,
        Findings findings,
        StoredReport? report,
        Approval? approval = null
    )
    {
        var changes = Changes(db, patient, findings, report, approval);
        changes.ForEach(item => db.Save(item with { ChangedAt = db.Now }));
        if (
            approval is not null
            || db.Signatures(patient.Id).Exists(signature => signature.Covers(db.Patient(patient.Id)!))
        )
        {
            db.Release(patient.Id);
        }

        string bundle = ReportFolders.FullPath(registry.Home, $"{ReportFolders.Patient(patient.Code)}/{BundleFile}");
        if (changes.Count == 0 && (File.Exists(bundle) || !patient.IsListed))
        {
            return false;
        }

        registry.ReportsFolder.Require(db);
        Files.Write(bundle, new Bundles(registry.Home).Standalone(db.Outbox(patient.Id)));
        return true;
    }

    /// <summary>
    /// The resources that differ from those stored. A signed report's never do, unless it is withdrawn.
    /// </summary>
    public List<OutboxItem> Changes(
        Session db,
        PatientRow patient,
        Findings findings,
        StoredReport? report,
        Approval? approval = null
    )
    {
        var settings = registry.Settings;
        var stored = db.Outbox(patient.Id).ToDictionary(item => (item.Type, item.Identifier));
        var signatures = db.Signatures(patient.Id);
        var builder = new PatientResources(findings, db.ActiveProfile(), settings, registry.Today);

        // A channel's Observation that has gone out is kept true, even once the setting asks for summaries.
        bool IsWanted(string identifier) =>
            settings.Fhir.Detail == FhirDetail.Channels || stored.ContainsKey(("Observation", identifier));

        // Findings that are older than a signature must not follow it as a new version.
        bool isSigned = signatures.Exists(signature =>
            signature.WithdrawnAt is null && signature.Revision >= patient.Revision
        );
        DateTimeOffset? issued = report is null ? null : registry.Local(Session.Instant(report.WrittenAt));
        var edition = isSigned ? null : new Edition(signatures.Count, report?.Path, issued, approval);
        var resources = patient.IsListed
            ? builder.Build(edition, IsWanted, db.ProvenanceOf(patient.Id) == Answers.Provenance.Simulated)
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

        // A recording that waits for a new analysis has not been withdrawn, and a signed report stands.
        string[] kept =
        [
            .. findings.Dossier.Studies.Where(study => study.IsWaiting).Select(builder.KeyOf),
            .. signatures
                .Index()
                .Where(signed => signed.Item.WithdrawnAt is null)
                .SelectMany(signed => builder.KeysOfEdition(signed.Index)),
        ];
        var gone = stored.Values.Where(item =>
            item is { IsWithdrawn: false, Type: not ("Patient" or "Device") } && !IsKept(item)
        );
        changes.AddRange(
            gone.Select(item => item with { Version = item.Version + 1, IsWithdrawn = true, Json = Withdrawn(item) })
        );
        return changes;

        bool IsKept(OutboxItem item) => kept.Any(key => item.Identifier.StartsWith(key, StringComparison.Ordinal));
    }

    /// <summary>
    /// Only a measure is amended. An answer stays preliminary until it is signed, and then never changes.
    /// </summary>
    private static Resource Amended(Resource resource)
    {
        if (resource is Observation { Status: ObservationStatus.Final, Performer: [] } measure)
        {
            measure.Status = ObservationStatus.Amended;
        }

        return resource;
    }

    /// <summary>The values go too: they may be another child's.</summary>
    public static string Withdrawn(OutboxItem item)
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
