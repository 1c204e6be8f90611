using EegRegistry.Fhir;
using EegRegistry.Intake;
using EegRegistry.Store;

namespace EegRegistry.Pipeline;

/// <summary>Everything that the status command and the inbox page show.</summary>
/// <param name="Notes">Problems that belong to no single file.</param>
/// <param name="NextProfile">The one that a reprocessing is moving to.</param>
internal sealed record RegistryStatus(
    long Patients, long Recordings, IReadOnlyList<FileStatus> Files, IReadOnlyList<Problem> Notes, string Profile, string? NextProfile, long OwedAnalyses, IReadOnlyList<JobRun> Jobs, DeliveryStatus? Deliveries)
{
    public static RegistryStatus Read(Registry registry) => registry.Database.Read(db =>
    {
        var (inbox, active, next, wanted) = (InboxStatus.Read(db), db.ActiveProfile(), db.Profile(ProfileRole.Next), Reprocessing.Wanted(registry, db));
        Problem[] profile = StoredProfile.HashOf(wanted) == (next ?? active).Hash ? []
            : [Problem.Warn("profile-differs", $"The settings ask for a profile {wanted.Name} that is not the one in use.", "Run `eegreg reprocess` to move to it.")];
        return new RegistryStatus(
            db.PatientCount(), db.RecordingCount(), inbox.Files, [.. inbox.Notes, .. profile], active.Label, next?.Label,
            db.OwedCount(active.Id) + (next is null ? 0 : db.OwedCount(next.Id)), db.JobRuns(), Push.Status(registry, db));
    });

    /// <summary>"12 done, 1 held".</summary>
    public string Tally() => Files.Count == 0 ? "none" : string.Join(", ", Files.CountBy(file => file.State).OrderBy(count => count.Key).Select(count => $"{count.Value:N0} {count.Key.Code()}"));
}
