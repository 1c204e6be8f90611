using EegRegistry.Configuration;
using EegRegistry.Store;

namespace EegRegistry.Fhir;

/// <summary>Which route a server gets, why, and the scopes that it takes.</summary>
internal sealed record RouteChoice(Destination Destination, string Reason, IReadOnlyList<string> Scopes)
{
    /// <summary>Null when only the server's statement can tell.</summary>
    public static RouteChoice? Settled(Registry registry, string url)
    {
        if (registry.Settings.Fhir.Route is not FhirRoute.Auto and var set)
        {
            return Of(
                registry,
                url,
                set == FhirRoute.Document ? DeliveryRoute.Document : DeliveryRoute.Resources,
                "Fhir:Route says so"
            );
        }

        // A change of route would give every chart its reports twice, and leave the first ones beyond withdrawal.
        return new[] { DeliveryRoute.Resources, DeliveryRoute.Document }
            .Where(route =>
                registry.Database.Read(db => db.HasDelivered(new Destination(url, route, OnlySigned: false)))
            )
            .Select(route => Of(registry, url, route, "earlier results went this way"))
            .FirstOrDefault();
    }

    public static RouteChoice By(Registry registry, string url, Capabilities server) =>
        server switch
        {
            { HasStatement: false } => Of(
                registry,
                url,
                DeliveryRoute.Resources,
                "the server has no CapabilityStatement"
            ),
            { TakesResources: true } => Of(
                registry,
                url,
                DeliveryRoute.Resources,
                "the server offers transactions and conditional updates"
            ),
            { TakesDocuments: true } => Of(
                registry,
                url,
                DeliveryRoute.Document,
                "the server lacks transactions or conditional updates, and creates documents"
            ),
            _ => Of(
                registry,
                url,
                DeliveryRoute.Resources,
                "the server states that it offers neither route, so consider HL7 v2"
            ),
        };

    private static RouteChoice Of(Registry registry, string url, DeliveryRoute route, string reason)
    {
        var written =
            route == DeliveryRoute.Document
                ? ["DocumentReference"]
                : registry.Database.Read(db => db.OutboxTypes()).Except(["Patient"]);
        string[] read = route == DeliveryRoute.Document ? ["Patient", "DocumentReference"] : ["Patient"];
        written = registry.Settings.Fhir.CreateMissingPatients ? written.Prepend("Patient") : written;
        return new RouteChoice(
            new Destination(url, route, registry.Settings.Review.SendOnlySigned),
            reason,
            [.. read.Select(type => $"system/{type}.read"), .. written.Select(type => $"system/{type}.write")]
        );
    }
}
