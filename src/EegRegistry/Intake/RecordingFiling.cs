using EegRegistry.Clinical;
using EegRegistry.Intake.Tables;
using EegRegistry.Signals;
using EegRegistry.Store;

namespace EegRegistry.Intake;

/// <summary>Files one recording under a child, or holds it, from what all its copies, the tables and the corrections say.</summary>
internal sealed class RecordingFiling(Filing filing)
{
    private readonly Session _db = filing.Db;

    public void Refile(long id)
    {
        var before = _db.Recording(id)!;
        var facts = Json.Read<RecordingFacts>(before.Facts);
        var corrections = _db.CorrectionsOfRecording(id);
        var assigned = corrections.FindLast(correction => correction.Kind == CorrectionKind.Assign)
            is { PatientId: { } patientId }
            ? _db.Patient(patientId)
            : null;
        var copies = _db.FilesOf(id).ConvertAll(file => Examine(file, facts, assigned));
        if (assigned is null && copies.TrueForAll(copy => copy.Identification.ErasedCode() is not null))
        {
            Erasure.Purge(filing, id, copies[0].Identification.ErasedCode()!);
            return;
        }

        // A copy that was taken out of the inbox while it was held has been withdrawn, unless it is the only one.
        var voters = copies.FindAll(copy => !copy.File.IsGone || copy.File.IsAnchored) is { Count: > 0 } standing
            ? standing
            : copies;
        var agreeing = voters.FindAll(copy => copy.Patient is not null);
        var rows = agreeing
            .OrderByDescending(copy => copy.File.Path, StringComparer.Ordinal)
            .SelectMany(copy => copy.Rows)
            .ToList();
        List<Problem> problems = [];
        var patient = Agreed(agreeing, problems);
        var start = patient is null ? null : StartOf(id, facts, rows, corrections, patient, problems);
        var after = before with { PatientId = null, Start = null, State = null, ExcludedReason = null, Inputs = null };
        if (start is not null)
        {
            after = after with
            {
                PatientId = patient!.Id,
                Start = start.ToString(),
                State = Last(corrections, CorrectionKind.SetState)?.Value
                    ?? rows.Select(row => row.Facts.State).OfType<string>().FirstOrDefault(),
                ExcludedReason = Last(corrections, CorrectionKind.Exclude)?.Reason,
                Inputs = Json.Write(InputsOf(before.Sha256, facts, rows, corrections, problems)),
            };
        }
        else
        {
            _db.Forgive(id);
        }

        _db.Save(after);
        filing.Touch(before.PatientId);
        filing.Touch(after.PatientId);
        var main = start is null ? null : agreeing.MinBy(copy => copy.File.IsGone);
        copies.ForEach(copy => Save(copy, main, agreeing.Contains(copy) ? problems : []));
    }

    private static Correction? Last(List<Correction> corrections, CorrectionKind kind) =>
        corrections.FindLast(correction => correction.Kind == kind);

    private static PatientRow? Agreed(List<Copy> copies, List<Problem> problems)
    {
        if (
            copies.OrderBy(copy => copy.File.Path, StringComparer.Ordinal).DistinctBy(copy => copy.Patient!.Id).ToList()
            is [var first, var second, ..]
        )
        {
            problems.Add(
                Problem.Hold(
                    "same-eeg-two-children",
                    $"The same recording is under {first.Patient!.Code} ({first.File.Path}) and under {second.Patient!.Code} ({second.File.Path}), so it counts for neither.",
                    $"Take the wrong copy out of the inbox, or run `eegreg recording assign {first.File.RecordingId} PATIENT`."
                )
            );
            return null;
        }

        return copies.FirstOrDefault()?.Patient;
    }

    private static AnalysisInputs InputsOf(
        string sha256,
        RecordingFacts facts,
        List<AppliedRow> rows,
        List<Correction> corrections,
        List<Problem> problems
    )
    {
        var marks = Marks.Join([facts.Marks, .. rows.Select(row => row.Facts.Marks).OfType<Marks>()]);
        var seizures = marks.Seizures.ToList();
        SortedDictionary<string, string> channels = new(StringComparer.Ordinal);
        foreach (var correction in corrections)
        {
            switch (correction.Kind)
            {
                case CorrectionKind.AddSeizure:
                    seizures = Interval.Union([.. seizures, Json.Read<Interval>(correction.Value)]);
                    break;
                case CorrectionKind.RemoveSeizure when Json.Read<Interval>(correction.Value) is var removed:
                    seizures.RemoveAll(seizure =>
                        seizure == removed || seizure.Overlaps(removed.StartSeconds, removed.EndSeconds)
                    );
                    break;
                case CorrectionKind.ExcludeChannel:
                    channels[correction.Value] = correction.Reason;
                    break;
            }
        }

        foreach (var late in seizures.FindAll(seizure => seizure.StartSeconds > facts.SpanSeconds))
        {
            seizures.Remove(late);
            problems.Add(
                Problem.Warn(
                    "marks-outside",
                    $"A seizure is marked at {late.StartSeconds:0.#} s, after the recording's end, so it is not counted.",
                    "Check that the marks are for this file."
                )
            );
        }

        return new AnalysisInputs(sha256, marks with { Seizures = seizures }, channels, []);
    }

    /// <summary>A stated date that agrees with the header's keeps the header's time; one that differs keeps its time of day.</summary>
    private static RecordingStart Restated(RecordingStart stated, DateTime? header) =>
        stated.Time is not null || header is not { } known ? stated
        : stated.Date.Overlaps(RecordingStart.Of(known).Date) ? RecordingStart.Of(known)
        : stated with { Time = stated.Date.Day is null ? null : TimeOnly.FromDateTime(known) };

    private RecordingStart? StartOf(
        long id,
        RecordingFacts facts,
        List<AppliedRow> rows,
        List<Correction> corrections,
        PatientRow patient,
        List<Problem> problems
    )
    {
        string remedy = $"Give its date in a recordings table, or run `eegreg recording date {id} DATE`.";
        var stated = (
            Last(corrections, CorrectionKind.SetDate) is { } set
                ? [set.Value]
                : rows.Select(row => row.Facts.Start).OfType<string>()
        )
            .Select(RecordingStart.Parse)
            .ToList();
        var start =
            stated.Count > 0 ? Restated(stated.MaxBy(date => date.ToString().Length)!, facts.Start)
            : facts.Start is { } header ? RecordingStart.Of(header)
            : null;
        var problem =
            start is null ? Problem.Hold("date-unknown", "The recording's date is unknown.", remedy)
            : stated.Find(date => !date.Date.Overlaps(start.Date)) is { } other
                ? Problem.Hold(
                    "rows-disagree",
                    $"One row dates it {start.Date}, another {other.Date}.",
                    "Correct one of the rows."
                )
            : PartialDate.ParseOrNull(patient.BirthDate) is { } born && start.Date.Last < born.First
                ? Problem.Hold(
                    "date-before-birth",
                    $"It is dated {start.Date}, before {patient.Code} was born ({born}).",
                    $"Check that it is the right child. {remedy}"
                )
            : start.Date.First > DateOnly.FromDateTime(filing.Registry.LocalNow.Date).AddDays(1)
                ? Problem.Warn(
                    "date-future",
                    $"It is dated {start.Date}, in the future; public data sets shift their dates.",
                    remedy
                )
            : null;
        if (problem is not null)
        {
            problems.Add(problem);
        }

        return problem?.Effect == Effect.Hold ? null : start;
    }

    private Copy Examine(InboxFile file, RecordingFacts facts, PatientRow? assigned)
    {
        List<Problem> problems = [];
        var named = NamingRows.Of(_db, file, problems);

        // Rows written for the EEG that had this path before say nothing about this one.
        var inherited =
            file.IsCurrent && _db.Predecessor(file.Path) is { } earlier && earlier.RecordingId != file.RecordingId
                ? Json.Read<List<AppliedRow>>(earlier.AppliedRows)
                : [];
        var stale = named.FindAll(row => inherited.Exists(row.SaysTheSameAs));
        var rows = named.Except(stale).ToList();
        problems.AddRange(
            stale.Select(row =>
                Problem.Warn(
                    "row-stale",
                    $"{row.Source} was written for an earlier EEG of this name, so it is not applied.",
                    "Give each EEG a name of its own."
                )
            )
        );

        var identification = new Identification(filing, file, facts.Patient, rows);
        SaveClaim(
            file,
            identification.Claim() is { } claim && (assigned is null || assigned.Code == claim.Code) ? claim : null
        );
        _db.SaveMentions(
            file.Id,
            identification
                .Codes.Append(assigned?.Code)
                .OfType<string>()
                .Select(Terms.Patient)
                .Concat(file.IsCurrent ? Terms.NamesOf(file.Path) : [])
        );
        var patient =
            assigned is not null && _db.Survivor(_db.Patient(assigned.Id)!) is { IsListed: true } chosen
                ? chosen
                : identification.Patient(problems);
        if (patient is not null)
        {
            // The survivor of a merge may be named by nothing in the file.
            _db.AddMention(file.Id, Terms.Patient(patient.Code));
        }

        return new Copy(
            file with
            {
                AppliedRows = file.IsUnread ? file.AppliedRows : Json.Write(named),
            },
            identification,
            rows,
            patient,
            problems
        );
    }

    private void SaveClaim(InboxFile file, (string Code, PatientFacts Facts)? claim)
    {
        var old = _db.RowsOfFile(file.Id).SingleOrDefault();
        var row = claim is var (code, facts)
            ? new SourceRow
            {
                Kind = RowKind.Claim,
                Place = "header",
                StatedCode = code,
                Payload = Json.Write(facts),
            }
            : null;
        if ((old?.StatedCode, old?.Payload) == (row?.StatedCode, row?.Payload))
        {
            return;
        }

        if (old is not null)
        {
            _db.DeleteRow(old.Id);
        }

        _db.AddRows(file.Id, row is null ? [] : [row]);
        filing.Touch(old?.StatedCode);
        filing.Touch(row?.StatedCode);
        filing.RebuildTouched();
    }

    /// <param name="main">The copy that the filed recording is credited to; null while it is held.</param>
    private void Save(Copy copy, Copy? main, List<Problem> shared)
    {
        List<Problem> problems = [.. copy.Problems, .. shared];
        bool contradicted =
            !copy.File.IsGone
            && copy.Problems.Exists(problem => problem.Effect == Effect.Hold && problem.Code != "patient-unidentified");
        var state =
            main is null || contradicted ? FileState.Held
            : copy == main ? FileState.Done
            : FileState.Duplicate;
        if (state == FileState.Duplicate)
        {
            problems = [Problem.Warn("duplicate", $"This is the same recording as {main!.File.Path}.", "")];
        }

        _db.Save(copy.File with { State = state, Problems = Json.Write(problems) });
    }

    /// <summary>One of the files that carry the recording, and whose it says it is.</summary>
    private sealed record Copy(
        InboxFile File,
        Identification Identification,
        List<AppliedRow> Rows,
        PatientRow? Patient,
        List<Problem> Problems
    );
}
