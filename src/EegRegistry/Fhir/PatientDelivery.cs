using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using EegRegistry.Clinical;
using EegRegistry.Interchange;
using EegRegistry.Store;

namespace EegRegistry.Fhir;

/// <summary>Sends one patient's pending resources, in small transactions, with the DiagnosticReport last.</summary>
internal sealed partial class PatientDelivery(
    Registry registry,
    FhirServer server,
    long patientId,
    CancellationToken cancellation
)
{
    private readonly Bundles _bundles = new(registry.Home);

    /// <summary>The server's reference for each of ours.</summary>
    private readonly Dictionary<string, string> _resolved = [];

    private int _delivered;

    /// <summary>Returns how many resources were delivered.</summary>
    /// <exception cref="ServerUnavailableException">What is not yet delivered stays pending.</exception>
    public async Task<int> Run()
    {
        var (outbox, pendingIds, remote) = registry.Database.Read(db =>
            (db.Outbox(patientId), db.PendingFor(server.Url, patientId), db.RemoteIds(server.Url, patientId))
        );
        var pending = Bundles.InOrder(outbox.Where(item => pendingIds.Contains(item.Id)));
        if (pending.Count == 0)
        {
            return 0;
        }

        outbox
            .FindAll(item => remote.ContainsKey(item.Id))
            .ForEach(item => _resolved[Bundles.LocalReference(item)] = remote[item.Id]);
        if (await FindPatient(outbox.First(item => item.Type == "Patient")) is { } obstacle)
        {
            Record(pending, DeliveryState.Held, obstacle);
            return 0;
        }

        foreach (
            var batch in pending
                .GroupBy(item => item.Type == "DiagnosticReport")
                .SelectMany(group => group.Chunk(registry.Settings.Fhir.BundleSize))
        )
        {
            await Send([.. batch], attempt: 1);
        }

        return _delivered;
    }

    private static int StatusOf(JsonElement entry) =>
        int.TryParse(entry.Text("response.status")?.Split(' ')[0], CultureInfo.InvariantCulture, out int status)
            ? status
            : 500;

    private static string? ReferenceOf(JsonElement entry, string type) =>
        (
            Location().Match(entry.Text("response.location") ?? "") is { Success: true } match
            && match.Groups[1].Value == type
                ? match.Groups[2].Value
                : entry.Text("resource.id")
        )
            is { } id
            ? $"{type}/{id}"
            : null;

    /// <summary>Resolves the EHR's own Patient, which is never changed. Returns why a person has to look, if so.</summary>
    private async Task<string?> FindPatient(OutboxItem patient)
    {
        string system = registry.Settings.Fhir.PatientIdentifierSystem;
        var (status, body) = await server.Send(
            Vocabulary.Condition("Patient", system, patient.Identifier),
            null,
            cancellation
        );
        if (status >= 400 || body.Text("resourceType") != "Bundle")
        {
            throw new ServerUnavailableException(
                $"the search for a patient got no Bundle: {server.Reason(status, body)}"
            )
            {
                IsAboutRequest = status >= 400,
            };
        }

        // A server may ignore a parameter that it does not know, and answer with everyone.
        var found = body.Items("entry")
            .Select(entry => entry.At("resource"))
            .Where(resource =>
                resource.Text("resourceType") == "Patient"
                && resource
                    .Items("identifier")
                    .Exists(id => id.Text("system") == system && id.Text("value") == patient.Identifier)
            )
            .ToList();
        switch (found)
        {
            case [var only]
                when Born(only) is { } theirs
                    && Born(JsonElement.Parse(patient.Json)) is { } ours
                    && !ours.CouldBeSameBirth(theirs):
                return $"the EHR's patient with this id was born on {theirs}, ours on {ours}";
            case [var only]:
                _resolved[Bundles.LocalReference(patient)] = $"Patient/{only.Text("id")}";
                return null;
            case [] when registry.Settings.Fhir.CreateMissingPatients:
                (status, body) = await server.Send("", _bundles.Transaction([patient], _resolved), cancellation);
                var entry = body.Items("entry").FirstOrDefault();
                if (status >= 400 || StatusOf(entry) >= 400 || ReferenceOf(entry, "Patient") is not { } created)
                {
                    return $"the EHR did not create the patient: {(status >= 400 ? server.Reason(status, body) : server.Reason(StatusOf(entry), entry.At("response.outcome")))}";
                }

                _resolved[Bundles.LocalReference(patient)] = created;
                return null;
            default:
                return found.Count == 0
                    ? $"the EHR has no patient with this id in {system}"
                    : $"the EHR has {found.Count} patients with this id";
        }

        static PartialDate? Born(JsonElement resource) => FhirJson.Date(resource.Text("birthDate") ?? "");
    }

    private async Task Send(List<OutboxItem> items, int attempt)
    {
        // Only a Device is ever referred to from within its own bundle, and it refers to nothing.
        var blocked = items.FindAll(item =>
            !Bundles
                .ReferencesOf(item)
                .TrueForAll(link =>
                    _resolved.ContainsKey(link) || items.Exists(other => Bundles.LocalReference(other) == link)
                )
        );
        Record(blocked, DeliveryState.Held, "it refers to a resource that is held");
        items = [.. items.Except(blocked)];
        if (items.Count == 0)
        {
            return;
        }

        // Noted before the call: if the answer is lost, the server may still have them.
        Record(items, DeliveryState.Sending, null);
        var (status, body) = await server.Send("", _bundles.Transaction(items, _resolved), cancellation);
        if (status >= 400 && items.Count > 1)
        {
            // One bad entry fails a whole transaction, so each is sent alone to find it.
            foreach (var item in items)
            {
                await Send([item], attempt);
            }
        }
        else if (status >= 400)
        {
            Record(items, DeliveryState.Held, server.Reason(status, body));
        }
        else if (Settle(items, body.Items("entry")) is { Count: > 0 } again)
        {
            await (
                attempt < FhirServer.Tries
                    ? server.Pause(attempt, cancellation)
                    : throw new ServerUnavailableException("the server keeps failing on some entries")
                    {
                        IsAboutRequest = true,
                    }
            );
            await Send(again, attempt + 1);
        }
    }

    /// <summary>Records each entry's own status, and returns the resources to send again.</summary>
    private List<OutboxItem> Settle(List<OutboxItem> items, List<JsonElement> entries) =>
        entries.Count != items.Count
            ? throw new ServerUnavailableException(
                "the answer to a transaction does not have one entry for each resource"
            )
            : registry.Database.Write(db =>
            {
                List<OutboxItem> again = [];
                HashSet<string> failed = [];
                foreach (var (item, entry) in items.Zip(entries))
                {
                    int status = StatusOf(entry);
                    string? reference = status < 300 ? ReferenceOf(entry, item.Type) : null;

                    // A server that does not roll back has stored this with a reference to an entry that failed.
                    bool dangles = Bundles
                        .ReferencesOf(item)
                        .Exists(link => failed.Contains(link) && !_resolved.ContainsKey(link));
                    var state =
                        reference is not null && !dangles ? DeliveryState.Delivered
                        : dangles || FhirServer.IsPassing(status) ? DeliveryState.Sending
                        : DeliveryState.Held;
                    string reason =
                        status < 300
                            ? "the server did not say where it stored the resource"
                            : server.Reason(status, entry.At("response.outcome"));
                    db.SaveDelivery(
                        server.Url,
                        item,
                        state,
                        reference,
                        state == DeliveryState.Delivered || dangles ? null : reason
                    );
                    if (state == DeliveryState.Delivered)
                    {
                        _resolved[Bundles.LocalReference(item)] = reference!;
                        _delivered++;
                    }
                    else
                    {
                        failed.Add(Bundles.LocalReference(item));
                        again.AddRange(state == DeliveryState.Sending ? [item] : []);
                    }
                }

                return again;
            });

    private void Record(List<OutboxItem> items, DeliveryState state, string? reason)
    {
        if (items.Count > 0)
        {
            registry.Database.Write(db =>
                items.ForEach(item => db.SaveDelivery(server.Url, item, state, reason: reason))
            );
        }
    }

    [GeneratedRegex(@"(?:^|/)([A-Za-z]+)/([A-Za-z0-9.-]{1,64})(/_history/[^/]+)?/?$")]
    private static partial Regex Location();
}
