using EegRegistry.Answers;
using EegRegistry.Fhir;
using EegRegistry.Reports;
using EegRegistry.Store;

namespace EegRegistry.Pipeline;

/// <summary>Writes the summaries, PDFs and FHIR resources that are owed, for the patients who changed and no others.</summary>
internal sealed class Publishing(Registry registry, CancellationToken cancellation)
{
    public const string BundleFile = "fhir-bundle.json";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(15);

    private readonly Database _database = registry.Database;

    /// <summary>Comes before any report, since each child's peers are read from the summaries.</summary>
    /// <remarks>A child whose summary fails stays owed, and their report then fails aloud; the others go on.</remarks>
    public void Summaries() => ForEach(_database.Read(db => db.OwedSummaries()), out _, (db, patient) =>
        {
            var summary = patient.IsListed ? Summary.Of(db.Dossier(patient)) : null;
            return write => Commit(write.MarkSummarised(patient), () => write.SaveSummary(patient.Id, summary));
        });

    public int Reports()
    {
        Summaries();
        var reporting = new Reporting(registry);
        var peers = new Lazy<List<Peer>>(() => _database.Read(db => db.Peers()));
        return ForEach(_database.Read(db => db.OwedReports(Patience)), (db, patient) =>
        {
            // A child who has never had an EEG gets no PDF; one who has lost their last gets one that says so.
            var pdf =
                patient.IsListed && (db.Recordings(patient.Id).Count > 0 || db.Reports(patient.Id).Count > 0)
                    ? reporting.Patient(db, patient, peers.Value)
                    : null;
            return write =>
                Commit(write.MarkReported(patient) && pdf is not null, () =>
                    reporting.Keep(write, patient, patient.Revision, pdf!)
                );
        });
    }

    /// <summary>Writes the cohort's PDF, unless nothing has changed since the last.</summary>
    public int Cohort()
    {
        Summaries();
        var reporting = new Reporting(registry);
        var (revision, erased, pdf) = _database.Read(db =>
            (
                db.CohortRevision(),
                db.ErasedCount(),
                db.Reports(null).FirstOrDefault()?.Revision == db.CohortRevision() || db.Peers().Count == 0
                    ? null
                    : reporting.Cohort(db, new CohortFilter(), pseudonymise: false)
            )
        );

        // Someone may have been erased while it was drawn.
        return pdf is null
            ? 0
            : _database.Write(db => Commit(db.ErasedCount() == erased, () => reporting.Keep(db, null, revision, pdf)));
    }

    public int Exports()
    {
        var fhir = registry.Settings.Fhir;
        string settings = Json.Hash(
            new
            {
                fhir.CanonicalUrl,
                fhir.IdentifierSystem,
                fhir.PatientIdentifierSystem,
                fhir.Detail,
                registry.Settings.Clinic.TimeZone,
            }
        );
        if (_database.Read(db => db.Remembered("fhir-settings")) != settings)
        {
            _database.Write(db =>
            {
                db.OweAllExports();
                db.Remember("fhir-settings", settings);
            });
        }

        var peers = new Lazy<List<Peer>>(() => _database.Read(db => db.Peers()));
        return ForEach(_database.Read(db => db.OwedExports()), (db, patient) =>
        {
            var changes = Outbox.Changes(db, patient, peers.Value, registry.Settings);
            string bundle = ReportFolders.FullPath(
                registry.Home,
                $"{ReportFolders.Patient(patient.Code)}/{BundleFile}"
            );
            return write =>
                Commit(
                    write.MarkExported(patient) && (changes.Count > 0 || (patient.IsListed && !File.Exists(bundle))),
                    () =>
                    {
                        changes.ForEach(item => write.Save(item with { ChangedAt = write.Now }));
                        Files.Write(bundle, new Bundles(registry.Home).Standalone(write.Outbox(patient.Id)));
                    }
                );
        });
    }

    /// <summary>Brings everything up to date, for a command that must not show stale results.</summary>
    public void CatchUp()
    {
        Reports();
        Exports();
    }

    private static int Commit(bool isWanted, Action store)
    {
        if (isWanted)
        {
            store();
        }

        return isWanted ? 1 : 0;
    }

    private int ForEach(List<long> patients, Func<Session, PatientRow, Func<Session, int>> prepare)
    {
        int done = ForEach(patients, out var failure, prepare);
        return failure is var (failed, cause)
            ? throw new RegistryException(
                $"For patient {_database.Read(db => db.Patient(failed))?.Code}: {cause.Message} It is tried again by itself.",
                cause
            )
            : done;
    }

    /// <summary>Prepares each patient from one snapshot, then stores the result in a short write. One patient's failure stops no other.</summary>
    private int ForEach(
        List<long> patients,
        out (long Patient, Exception Error)? failure,
        Func<Session, PatientRow, Func<Session, int>> prepare
    )
    {
        int done = 0;
        failure = null;
        foreach (long id in patients)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                done += _database.Read(db => db.Patient(id) is { } patient ? prepare(db, patient) : null) is { } store
                    ? _database.Write(store)
                    : 0;
            }
            catch (Exception error) when (error is not System.Data.Common.DbException)
            {
                failure ??= (id, error);
            }
        }

        return done;
    }
}
