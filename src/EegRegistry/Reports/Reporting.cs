using EegRegistry.Answers;
using EegRegistry.Reports.Pdf;
using EegRegistry.Store;

namespace EegRegistry.Reports;

/// <summary>Makes reports from what the registry holds, and files the scheduled ones.</summary>
internal sealed class Reporting(Registry registry)
{
    public static Findings FindingsOf(Session db, PatientRow patient) => new(db.Dossier(patient), db.Peers());

    /// <summary>The same child always gets the same pseudonym from one key, and nobody without the key can tell who it is.</summary>
    public static string Pseudonym(byte[] key, string code) =>
        "P-" + SettingQueries.KeyedHash(key, "pseudonym\n" + code)[..12].ToUpperInvariant();

    public static Cohort CohortOf(Session db, CohortFilter filter, bool pseudonymise)
    {
        var (patients, details, key) = (
            db.Patients().ToDictionary(patient => patient.Id),
            db.SummaryDetails(),
            db.Secret()
        );
        return new Cohort(
            from peer in db.Peers()
            where patients.ContainsKey(peer.PatientId)
            let patient = patients[peer.PatientId]
            select new Member(
                pseudonymise
                    ? Pseudonym(key, patient.Code)
                    : $"{patient.Code}{(patient.Name is null ? "" : $", {patient.Name}")}",
                peer,
                details[peer.PatientId]
            ),
            filter
        );
    }

    public Letterhead Letterhead(Session db) => new(registry.Settings.Clinic.Name, registry.LocalNow, db.IsSimulated());

    public PdfFile Patient(Session db, PatientRow patient, IReadOnlyList<Peer> peers) =>
        Write(
            new PatientReport(
                new Findings(db.Dossier(patient), peers),
                Evidence.Of(registry, db),
                Letterhead(db)
            ).Document(),
            patient.Id
        );

    public PdfFile Cohort(Session db, CohortFilter filter, bool pseudonymise) =>
        Write(new CohortReport(CohortOf(db, filter, pseudonymise), db, pseudonymise).Document(Letterhead(db)), null);

    /// <summary>
    /// Files a PDF beside the earlier ones, and returns its path. It replaces none that the registry knows of,
    /// only what a job left that was killed before it could commit.
    /// </summary>
    /// <param name="db">A write, so no other process is in these folders.</param>
    /// <param name="patient">Null for the cohort.</param>
    public string Keep(Session db, PatientRow? patient, long revision, PdfFile pdf)
    {
        string folder = patient is null ? ReportFolders.Cohort : ReportFolders.Patient(patient.Code),
            stem = $"{folder}/{registry.LocalNow:yyyy-MM-dd}";
        string path =
            $"{stem}-{db.Reports(patient?.Id).Count(report => report.Path.StartsWith(stem, StringComparison.Ordinal)) + 1:00}.pdf";
        Files.DeleteTemporaries(ReportFolders.FullPath(registry.Home, folder));
        Files.Write(ReportFolders.FullPath(registry.Home, path), pdf.Bytes);
        db.AddReport(patient?.Id, revision, path);
        return ReportFolders.FullPath(registry.Home, path);
    }

    private PdfFile Write(Document document, long? patientId)
    {
        var pdf = PdfWriter.Write(document, registry.Home);
        if (pdf.LacksGlyphs)
        {
            Logged.MissingGlyphs(registry.Log, patientId);
        }

        return pdf;
    }
}
