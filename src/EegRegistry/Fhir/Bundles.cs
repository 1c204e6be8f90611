using System.Text.Json.Nodes;
using EegRegistry.Configuration;
using EegRegistry.Store;

namespace EegRegistry.Fhir;

/// <summary>
/// Turns stored resources into what goes out: with their PDF, and with references that the receiver can follow.
/// </summary>
/// <param name="freshPdf">Of a report that is stored nowhere.</param>
internal sealed class Bundles(Home home, byte[]? freshPdf = null)
{
    public static readonly string[] Order =
    [
        "Patient",
        "Device",
        "Condition",
        "MedicationStatement",
        "Procedure",
        "Observation",
        "DiagnosticReport",
    ];

    public static List<OutboxItem> InOrder(IEnumerable<OutboxItem> items) =>
        [.. items.OrderBy(item => Array.IndexOf(Order, item.Type))];

    /// <summary>What stored resources call this one.</summary>
    public static string LocalReference(OutboxItem item) =>
        $"{item.Type}/{Vocabulary.IdOf(item.Type, item.Identifier)}";

    public static List<string> ReferencesOf(OutboxItem item) =>
        [.. Links(JsonNode.Parse(item.Json)).Select(link => (string)link["reference"]!)];

    /// <summary>The resource under the registry's own id.</summary>
    public JsonObject Resource(OutboxItem item)
    {
        var resource = JsonNode.Parse(item.Json)!.AsObject();
        if (resource["presentedForm"]?[0] is JsonObject attachment)
        {
            string path = ((string)attachment["url"]!)[PatientResources.ReportScheme.Length..];
            string file = ReportFolders.FullPath(home, path);
            attachment.Remove("url");
            if (path == Parcel.FreshPdf || File.Exists(file))
            {
                attachment["data"] = Convert.ToBase64String(
                    path == Parcel.FreshPdf ? freshPdf! : File.ReadAllBytes(file)
                );
            }
            else
            {
                resource.Remove("presentedForm");
            }
        }

        return resource;
    }

    /// <summary>
    /// Every entry is conditional on its identifier, so applying the bundle twice changes nothing. A Patient is never
    /// overwritten.
    /// </summary>
    /// <param name="resolved">The server's reference for each local one that is not in this bundle.</param>
    public JsonObject Transaction(IReadOnlyList<OutboxItem> items, IReadOnlyDictionary<string, string> resolved)
    {
        var inside = items.ToDictionary(LocalReference, item =>
            "urn:uuid:" + Vocabulary.IdOf(item.Type, item.Identifier)
        );
        return new JsonObject
        {
            ["resourceType"] = "Bundle",
            ["type"] = "transaction",
            ["entry"] = new JsonArray([.. items.Select(Entry)]),
        };

        JsonNode Entry(OutboxItem item)
        {
            var resource = Resource(item);
            resource.Remove("id");
            Links(resource)
                .ToList()
                .ForEach(link =>
                    link["reference"] = resolved.GetValueOrDefault((string)link["reference"]!)
                        ?? inside[(string)link["reference"]!]
                );
            string condition = Vocabulary.Condition(
                item.Type,
                (string)resource["identifier"]![0]!["system"]!,
                item.Identifier
            );
            return new JsonObject
            {
                ["fullUrl"] = inside[LocalReference(item)],
                ["resource"] = resource,
                ["request"] =
                    item.Type == "Patient"
                        ? new JsonObject
                        {
                            ["method"] = "POST",
                            ["url"] = "Patient",
                            ["ifNoneExist"] = condition["Patient?".Length..],
                        }
                        : new JsonObject { ["method"] = "PUT", ["url"] = condition },
            };
        }
    }

    /// <summary>
    /// One patient's changes since a time, with whatever they refer to, so that the bundle stands alone.
    /// </summary>
    public byte[] Standalone(List<OutboxItem> outbox, string since = "")
    {
        var byReference = outbox.ToDictionary(LocalReference);
        var changed = outbox.FindAll(item => string.CompareOrdinal(item.ChangedAt, since) >= 0);
        var items = InOrder(changed.SelectMany(WithReferenced).Distinct());
        return System.Text.Json.JsonSerializer.SerializeToUtf8Bytes(
            Transaction(items, new Dictionary<string, string>()),
            Json.Printed
        );

        IEnumerable<OutboxItem> WithReferenced(OutboxItem item) =>
            ReferencesOf(item).SelectMany(reference => WithReferenced(byReference[reference])).Append(item);
    }

    private static IEnumerable<JsonObject> Links(JsonNode? node) =>
        node switch
        {
            JsonObject link when link.ContainsKey("reference") => Contained.IsMeantBy((string)link["reference"]!)
                ? []
                : [link],
            JsonObject fields => fields.SelectMany(field => Links(field.Value)),
            JsonArray items => items.SelectMany(Links),
            _ => [],
        };
}
