namespace EegRegistry.Store;

internal sealed record StoredReport
{
    public long Id { get; init; }

    /// <summary>Null for a cohort report.</summary>
    public long? PatientId { get; init; }

    public long Revision { get; init; }

    /// <summary>From the reports folder.</summary>
    public string Path { get; init; } = "";

    public string WrittenAt { get; init; } = "";
}

internal static class ReportQueries
{
    public static void AddReport(this Session db, long? patientId, long revision, string path) =>
        db.Execute(
            "insert into report (patient_id, revision, path, written_at) values (@patientId, @revision, @path, @Now)",
            new
            {
                patientId,
                revision,
                path,
                db.Now,
            }
        );

    public static StoredReport? Report(this Session db, long id) =>
        db.First<StoredReport>("select * from report where id = @id", new { id });

    /// <summary>A patient's reports, or with null the cohort's, newest first.</summary>
    public static List<StoredReport> Reports(this Session db, long? patientId) =>
        db.List<StoredReport>(
            $"select * from report where patient_id {(patientId is null ? "is null" : "= @patientId")} order by id desc",
            new { patientId }
        );

    public static List<string> LatestReportPaths(this Session db, int count) =>
        db.List<string>("select path from report order by id desc limit @count", new { count });

    public static List<StoredReport> AllReports(this Session db) =>
        db.List<StoredReport>("select * from report order by id");
}
