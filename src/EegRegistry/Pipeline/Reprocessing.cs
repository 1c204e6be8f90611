using EegRegistry.Signals;
using EegRegistry.Signals.Analysis;
using EegRegistry.Store;

namespace EegRegistry.Pipeline;

/// <summary>
/// Moves the registry to another profile or algorithm version. Answers stay on the old one until every recording has
/// the new.
/// </summary>
internal static class Reprocessing
{
    /// <summary>Owes what the profile lacks. Calling it again resumes, and retries what was set aside.</summary>
    public static void Begin(Session db, AnalysisProfile profile)
    {
        long id = db.AddProfile(profile);
        db.SetRole(id == db.ActiveProfile().Id ? null : id, ProfileRole.Next);
        db.OweAll();
    }

    /// <summary>The profile that the settings ask for, which may not be the one in use.</summary>
    public static AnalysisProfile Wanted(Registry registry, Session db)
    {
        string configured = registry.Settings.Analysis.Profile;
        var current = db.Profile(ProfileRole.Next) ?? db.ActiveProfile();
        bool isMoving = current.Id != db.ActiveProfile().Id;

        // The default says nothing against a profile that was chosen on the command line.
        bool isDefault = configured.Equals(AnalysisProfile.Standard.Name, StringComparison.OrdinalIgnoreCase);
        if (isMoving || isDefault)
        {
            return registry.Home.Profiles.GetValueOrDefault(current.Name) ?? current.Parameters;
        }

        return registry.Home.Profile(configured);
    }

    /// <summary>Starts the move after an upgrade of the algorithms, and finishes one that is complete.</summary>
    public static void Advance(Registry registry)
    {
        if (
            registry.Database.Read(db =>
                db.Profile(ProfileRole.Next) is null
                && db.ActiveProfile().Algorithm == RecordingAnalyzer.AlgorithmVersion
            )
        )
        {
            return;
        }

        registry.Database.Write(db =>
        {
            var target = db.Profile(ProfileRole.Next) ?? db.ActiveProfile();
            if (target.Algorithm > RecordingAnalyzer.AlgorithmVersion)
            {
                throw new RegistryException(
                    $"This registry's results come from algorithm version {target.Algorithm}, "
                        + "which is newer than this program's. Install the newer eegreg."
                );
            }

            if (target.Algorithm < RecordingAnalyzer.AlgorithmVersion)
            {
                Begin(db, target.Parameters);
            }

            if (db.Profile(ProfileRole.Next) is { } next && db.OwedCount(next.Id) == 0)
            {
                db.SetRole(next.Id, ProfileRole.Active);
                db.Revise(null);
                Logged.ProfileActive(registry.Log, next.Id);
            }
        });
    }
}
