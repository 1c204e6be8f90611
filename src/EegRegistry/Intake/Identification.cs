using EegRegistry.Clinical;
using EegRegistry.Intake.Tables;
using EegRegistry.Signals.Recordings;
using EegRegistry.Store;

namespace EegRegistry.Intake;

/// <summary>Whose EEG one file is: a row that names it, else its nearest patient folder, else its header.</summary>
internal sealed class Identification(Filing filing, InboxFile file, HeaderPatient header, List<AppliedRow> rows)
{
    private const string BidsPrefix = "sub-";

    private readonly Session _db = filing.Db;
    private readonly string[] _rowCodes = [.. rows.Select(row => row.Code).OfType<string>().Distinct()];

    /// <summary>Every patient id whose registration could change the answer.</summary>
    public IEnumerable<string> Codes =>
        _rowCodes.Concat(file.Folders().SelectMany(CodesOfFolder)).Append(header.Code).OfType<string>();

    private string Assign =>
        $"If you are sure whose it is, assign it on the Inbox page or with `eegreg recording assign {file.RecordingId} PATIENT`.";

    /// <summary>The ids that a folder's name could be.</summary>
    public static string[] CodesOfFolder(string folder) => BidsCode(folder) is { } code ? [folder, code] : [folder];

    /// <summary>The patient that this file registers, which it does only where no table has. It does not depend on other recordings.</summary>
    public (string Code, PatientFacts Facts)? Claim()
    {
        string? code =
            _rowCodes.Length > 0 ? (_rowCodes is [var only] && only == header.Code ? only : null)
            : file.Folders()
                .SelectMany(CodesOfFolder)
                .Any(candidate => IsInTable(candidate) || filing.IsErased(candidate))
                ? null
            : file.Folders().Select(BidsCode).OfType<string>().FirstOrDefault() ?? header.Code;
        return code is null || IsInTable(code) || filing.IsErased(code)
            ? null
            : (
                code,
                new PatientFacts(
                    header.Name,
                    header.BirthDate is { } born ? PartialDate.Of(born).Loosened() : null,
                    header.Sex
                )
            );
    }

    /// <summary>The erased patient that the file belongs to, if any.</summary>
    public string? ErasedCode() =>
        Codes.FirstOrDefault(code => filing.IsErased(code) || Registered(code) is not null) is { } first
        && filing.IsErased(first)
            ? first
            : null;

    /// <summary>Null, with the reason among the problems, unless the file is one child's and nothing contradicts that.</summary>
    public PatientRow? Patient(List<Problem> problems)
    {
        try
        {
            var (patient, evidence) = Named(problems);
            Check(patient, evidence, problems);
            return patient;
        }
        catch (ProblemException error)
        {
            problems.Add(error.Problem);
            return null;
        }
    }

    private static string? BidsCode(string folder) =>
        folder.StartsWith(BidsPrefix, StringComparison.Ordinal)
        && !HeaderPatient.IsPlaceholder(folder[BidsPrefix.Length..])
            ? folder[BidsPrefix.Length..]
            : null;

    private static ProblemException Hold(string code, string cause, string remedy) =>
        new(Problem.Hold(code, cause, remedy));

    private bool IsInTable(string code) => _db.Patient(code) is { Origin: Origin.Table };

    private PatientRow? Registered(string code) =>
        _db.Patient(code) is { Origin: not Origin.None } patient ? _db.Survivor(patient) : null;

    private (PatientRow Patient, string Evidence) Named(List<Problem> problems)
    {
        var byFolder = file.Folders()
            .Select(folder =>
                (
                    Folder: folder,
                    Patient: CodesOfFolder(folder).Select(Registered).OfType<PatientRow>().FirstOrDefault()
                )
            )
            .FirstOrDefault(item => item.Patient is not null || BidsCode(item.Folder) is not null);
        if (rows.Find(row => row.Code is not null) is { } first)
        {
            var patient = Registered(first.Code!)
                ?? throw Hold(
                    "patient-unknown",
                    $"{first.Source} gives it to {Problem.Quote(first.Code!)}, who is not registered.",
                    "Add the child to a patients table, or correct the id."
                );
            if (rows.Find(row => row.Code is not null && Registered(row.Code)?.Id != patient.Id) is { } other)
            {
                throw Hold(
                    "rows-disagree",
                    $"{first.Source} gives it to {first.Code}, but {other.Source} to {other.Code}.",
                    "Correct one of the rows."
                );
            }

            if (byFolder.Patient is { } owner && owner.Id != patient.Id)
            {
                problems.Add(
                    Problem.Warn(
                        "folder-differs",
                        $"It lies in the folder of {owner.Code}, but {first.Source} gives it to {patient.Code}; the row counts.",
                        "Check the row."
                    )
                );
            }

            return (patient, first.Source);
        }

        if (byFolder.Folder is not null)
        {
            return (
                byFolder.Patient
                    ?? throw Hold(
                        "patient-unknown",
                        $"The folder {Problem.Quote(byFolder.Folder)} is not a registered patient's, and lies inside one that is.",
                        $"Move the file. {Assign}"
                    ),
                "Its folder"
            );
        }

        return (header.Code is { } code ? Registered(code) : null) is { } named
            ? (named, "Its header")
            : throw Hold(
                "patient-unidentified",
                "Nothing says whose EEG this is: no row names it, no folder is a registered patient id, and the header has no patient code.",
                $"Add the child to a patients table and put the file in a folder named by their id. {Assign}"
            );
    }

    private void Check(PatientRow patient, string evidence, List<Problem> problems)
    {
        if (patient.Dispute is { } dispute)
        {
            throw Hold(
                "patient-disputed",
                $"The id {patient.Code} may stand for two children: {dispute}.",
                $"Give the child one row in one patients table. {Assign}"
            );
        }

        if (header.Code is { } code && (Registered(code) is { } other ? other.Id != patient.Id : filing.IsErased(code)))
        {
            throw Hold(
                "header-other-patient",
                $"{evidence} gives it to {patient.Code}, but its header has the id of another patient, {code}.",
                $"Move the file to the right child. {Assign}"
            );
        }

        if (
            header.BirthDate is { } born
            && PartialDate.ParseOrNull(patient.BirthDate) is { } known
            && !known.CouldBeSameBirth(PartialDate.Of(born))
        )
        {
            throw Hold(
                "header-birth-date",
                $"Its header gives the birth date {born:yyyy-MM-dd}, but {patient.Code} was born on {known}.",
                $"Correct the patients table, or move the file. {Assign}"
            );
        }

        if (header.Sex is not null && patient.Sex is not null && header.Sex != patient.Sex)
        {
            problems.Add(
                Problem.Warn(
                    "header-sex",
                    $"Its header gives the sex {header.Sex}, but {patient.Code} is registered as {patient.Sex}.",
                    "Check that it is the right child."
                )
            );
        }

        if (
            header.Name is not null
            && patient.Name is not null
            && !PatientSources.CouldBeSameName(header.Name, patient.Name)
        )
        {
            problems.Add(
                Problem.Warn(
                    "header-name",
                    $"Its header gives the name {Problem.Quote(header.Name)}, which is not that of {patient.Code}.",
                    "Check that it is the right child."
                )
            );
        }
    }
}
