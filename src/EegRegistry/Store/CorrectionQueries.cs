namespace EegRegistry.Store;

internal enum CorrectionKind
{
    Assign,
    SetDate,
    SetState,
    Exclude,
    ExcludeChannel,
    AddSeizure,
    RemoveSeizure,
    RemoveMedication,
    RemoveRow,
    Merge,
}

/// <summary>Something that a person put right. It outranks every file until it is undone.</summary>
internal sealed record Correction
{
    public long Id { get; init; }

    public CorrectionKind Kind { get; init; }

    public long? RecordingId { get; init; }

    /// <summary>
    /// For an assignment, the child that the recording goes to; for a merge, the patient who is absorbed.
    /// </summary>
    public long? PatientId { get; init; }

    public long? RowId { get; init; }

    public string Value { get; init; } = "";

    public string Reason { get; init; } = "";

    public string MadeBy { get; init; } = "";

    public string MadeAt { get; init; } = "";

    public string? UndoneBy { get; init; }

    public string? UndoneAt { get; init; }
}

internal static class CorrectionQueries
{
    public static Correction? Correction(this Session db, long id) =>
        db.First<Correction>("select * from correction where id = @id", new { id });

    public static List<Correction> Corrections(this Session db) =>
        db.List<Correction>("select * from correction order by id");

    public static List<Correction> CorrectionsOfRecording(this Session db, long id) =>
        db.List<Correction>(
            "select * from correction where recording_id = @id and undone_at is null order by id",
            new { id }
        );

    public static List<Correction> CorrectionsOfPatient(this Session db, long id) =>
        db.List<Correction>(
            "select * from correction where patient_id = @id and undone_at is null order by id",
            new { id }
        );

    public static long Add(this Session db, Correction correction) =>
        db.First<long>(
            """
            insert into correction (kind, recording_id, patient_id, row_id, value, reason, made_by, made_at)
            values (@kind, @RecordingId, @PatientId, @RowId, @Value, @Reason, @MadeBy, @Now) returning id
            """,
            new
            {
                kind = correction.Kind.Code(),
                correction.RecordingId,
                correction.PatientId,
                correction.RowId,
                correction.Value,
                correction.Reason,
                correction.MadeBy,
                db.Now,
            }
        );

    public static void MarkUndone(this Session db, long id, string by) =>
        db.Execute(
            "update correction set undone_by = @by, undone_at = @Now where id = @id",
            new
            {
                id,
                by,
                db.Now,
            }
        );
}
