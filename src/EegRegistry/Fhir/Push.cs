using EegRegistry.Store;

namespace EegRegistry.Fhir;

/// <summary>Delivers the outbox to one server.</summary>
internal static class Push
{
    private const string LastServer = "fhir-server";

    /// <summary>A server that fails on this many patients in a row is taken to be down.</summary>
    private const int FailuresInARow = 3;

    /// <summary>For the configured server, else the one last pushed to; null if there has been none.</summary>
    public static DeliveryStatus? Status(Registry registry, Session db) =>
        (
            registry.Settings.Fhir.Server is { Length: > 0 } configured
                ? FhirServer.BaseOf(new Uri(configured))
                : db.Remembered(LastServer)
        )
            is { } server
            ? db.Deliveries(server)
            : null;

    /// <summary>Returns how many resources were delivered.</summary>
    /// <exception cref="RegistryException">Some are still pending, because the server is unavailable.</exception>
    public static async Task<int> Run(Registry registry, FhirServer server, CancellationToken cancellation)
    {
        using var oneSender = registry.Database.Lock(ExclusiveWork.Push);
        string quiet = $"fhir-quiet-until {server.Url}";
        registry.Database.Write(db => db.Remember(LastServer, server.Url));
        if (
            registry.Database.Read(db => db.Remembered(quiet)) is { } until
            && Session.Instant(until) > registry.Clock.GetUtcNow()
        )
        {
            throw new RegistryException(
                $"The FHIR server has asked not to be called before {registry.Local(Session.Instant(until)):yyyy-MM-dd HH:mm:ss}. Nothing is lost."
            );
        }

        int delivered = 0,
            failures = 0;
        ServerUnavailableException? failure = null;

        // In a new order each time, so that a few patients on whom the server fails cannot keep the others waiting.
        foreach (long patient in registry.Database.Read(db => db.PatientsOwedTo(server.Url)).Shuffle())
        {
            try
            {
                delivered += await new PatientDelivery(registry, server, patient, cancellation).Run();
                failures = 0;
            }
            catch (ServerUnavailableException error)
            {
                failure = error;
                if (!error.IsAboutRequest || ++failures == FailuresInARow)
                {
                    break;
                }
            }
        }

        if (failure?.RetryAfter is { } wait)
        {
            registry.Database.Write(db =>
                db.Remember(quiet, db.In(wait < TimeSpan.FromDays(1) ? wait : TimeSpan.FromDays(1)))
            );
        }

        return failure is null
            ? delivered
            : throw new RegistryException(
                $"The FHIR server is not taking everything: {failure.Message}. Nothing is lost; the rest stays pending.",
                failure
            );
    }
}
