using System.Text.Json;
using EegRegistry.Interchange;

namespace EegRegistry.Fhir;

/// <summary>What a server's CapabilityStatement offers of what the two routes need.</summary>
internal sealed record Capabilities(
    bool HasStatement,
    bool Transactions,
    IReadOnlyList<string> ConditionalUpdates,
    IReadOnlyList<string> DocumentInteractions
)
{
    public bool TakesResources =>
        Transactions && ConditionalUpdates.Contains("Observation") && ConditionalUpdates.Contains("DiagnosticReport");

    public bool TakesDocuments => DocumentInteractions.Contains("create");

    public static Capabilities Of(JsonElement statement)
    {
        var rest = statement.Items("rest").Find(item => item.Text("mode") != "client");
        var resources = rest.Items("resource");
        return new Capabilities(
            HasStatement: statement.ValueKind == JsonValueKind.Object,
            Transactions: Interactions(rest).Contains("transaction"),
            [
                .. resources
                    .Where(resource => resource.IsTrue("conditionalUpdate"))
                    .Select(resource => resource.Text("type"))
                    .OfType<string>()
                    .Intersect(Bundles.Order),
            ],
            Interactions(resources.Find(resource => resource.Text("type") == "DocumentReference"))
        );

        static List<string> Interactions(JsonElement of) =>
            [.. of.Items("interaction").Select(interaction => interaction.Text("code")).OfType<string>()];
    }
}
