using EegRegistry.Answers;
using EegRegistry.Fhir;
using EegRegistry.Intake;
using EegRegistry.Store;

namespace EegRegistry.Pipeline;

/// <summary>Everything that the status command and the inbox page show.</summary>
/// <param name="Notes">Problems that belong to no single file.</param>
/// <param name="NextProfile">The one that a reprocessing is moving to.</param>
internal sealed record RegistryStatus(
    long Patients,
    long Recordings,
    IReadOnlyList<FileStatus> Files,
    IReadOnlyList<Problem> Notes,
    string Profile,
    string? NextProfile,
    long OwedAnalyses,
    IReadOnlyList<JobRun> Jobs,
    DeliveryStatus? Deliveries
)
{
    /// <summary>Recordings that are done, and are counted but not listed.</summary>
    private int Unlisted { get; init; }

    public static RegistryStatus Read(Registry registry, bool everyFile = true) =>
        registry.Database.Read(db =>
        {
            var (inbox, active, next, wanted) = (
                InboxStatus.Read(db, everyFile),
                db.ActiveProfile(),
                db.Profile(ProfileRole.Next),
                Reprocessing.Wanted(registry, db)
            );
            Problem[] profile =
                StoredProfile.HashOf(wanted) == (next ?? active).Hash
                    ? []
                    :
                    [
                        Problem.Warn(
                            "profile-differs",
                            $"The settings ask for a profile {wanted.Name} that is not the one in use.",
                            "Run `eegreg reprocess` to move to it."
                        ),
                    ];
            return new RegistryStatus(
                db.PatientCount(),
                db.RecordingCount(),
                inbox.Files,
                [.. inbox.Notes, .. profile],
                active.Label,
                next?.Label,
                db.OwedCount(active.Id) + (next is null ? 0 : db.OwedCount(next.Id)),
                db.JobRuns(),
                Push.Status(registry, db)
            )
            {
                Unlisted = everyFile ? 0 : db.QuietFileCount(),
            };
        });

    /// <summary>"12 done, 1 held".</summary>
    public string Tally()
    {
        var counts = Enum.GetValues<FileState>()
            .Select(state =>
                (
                    State: state,
                    Count: Files.Count(file => file.State == state) + (state == FileState.Done ? Unlisted : 0)
                )
            )
            .Where(item => item.Count > 0);
        return string.Join(", ", counts.Select(item => $"{item.Count:N0} {item.State.Code()}").DefaultIfEmpty("none"));
    }
}
