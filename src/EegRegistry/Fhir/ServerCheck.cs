using EegRegistry.Interchange;
using EegRegistry.Store;

namespace EegRegistry.Fhir;

/// <summary>What an engineer needs to know of a server before the first push.</summary>
/// <param name="SearchFault">Null when signing in and searching for a patient work.</param>
/// <param name="WouldSend">How many of each type.</param>
internal sealed record ServerCheck(
    string Server,
    Capabilities Capabilities,
    DeliveryRoute Route,
    string Reason,
    string Scopes,
    string? SearchFault,
    Dictionary<string, long> WouldSend,
    long AwaitingSignature
)
{
    private const string NobodysId = "eegreg-check";

    public static async Task<ServerCheck> Of(Registry registry, FhirServer server, CancellationToken cancellation)
    {
        var capabilities = Capabilities.Of(await Statement(server, cancellation));
        var (to, reason, scopes) = RouteChoice.Settled(registry, server.Url)
            ?? RouteChoice.By(registry, server.Url, capabilities);
        server.AskFor(scopes);
        var (pending, status) = registry.Database.Read(db => (db.PendingByType(to), db.Deliveries(to)));
        var settings = registry.Settings.Fhir;
        return new ServerCheck(
            server.Url,
            capabilities,
            to.Route,
            reason,
            settings.Scope.Length > 0 ? settings.Scope : string.Join(' ', scopes),
            await TrySearch(server, settings.PatientIdentifierSystem, cancellation),
            pending.ToDictionary(
                type => to.Route == DeliveryRoute.Document ? Documents.Type : type.Key,
                type => type.Value
            ),
            status.AwaitingSignature
        );
    }

    private static async Task<System.Text.Json.JsonElement> Statement(FhirServer server, CancellationToken cancellation)
    {
        try
        {
            return await server.Statement(cancellation);
        }
        catch (ServerUnavailableException error)
        {
            throw new RegistryException($"The server does not answer: {error.Message}", error);
        }
    }

    private static async Task<string?> TrySearch(FhirServer server, string system, CancellationToken cancellation)
    {
        try
        {
            var reply = await server.Send(
                Vocabulary.Condition("Patient", system, NobodysId),
                content: null,
                cancellation
            );
            return reply.IsSuccess && reply.Body.Text("resourceType") == "Bundle" ? null : server.Reason(reply);
        }
        catch (Exception error) when (error is ServerUnavailableException or RegistryException)
        {
            return error.Message;
        }
    }
}
