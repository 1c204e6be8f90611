using EegRegistry.Clinical;
using EegRegistry.Store;

namespace EegRegistry.Intake.Matching;

/// <summary>
/// What a person is told when it is in doubt whose a recording is. <see cref="FileOwner"/> has the rules.
/// </summary>
internal sealed class OwnerProblems(long? recordingId)
{
    public const string UnconfirmedCode = "filing-unconfirmed";
    public const string UnidentifiedCode = "patient-unidentified";

    private string Assign =>
        "If you are sure whose it is, "
        + $"assign it on the Inbox page or with `eegreg recording assign {recordingId} PATIENT`.";

    public static Problem RowNamesNobody(AppliedRow row) =>
        Problem.Hold(
            "patient-unknown",
            $"{row.Source} gives it to {Problem.Quote(row.Code!)}, who is not registered.",
            "Add the child to a patients table, or correct the id."
        );

    public static Problem RowsDisagree(AppliedRow first, AppliedRow other) =>
        Problem.Hold(
            "rows-disagree",
            $"{first.Source} gives it to {first.Code}, but {other.Source} to {other.Code}.",
            "Correct one of the rows."
        );

    public static Problem FolderDiffers(PatientRow byFolder, AppliedRow row, PatientRow byRow) =>
        Problem.Warn(
            "folder-differs",
            $"It lies in the folder of {byFolder.Code}, but {row.Source} gives it to {byRow.Code}; the row counts.",
            "Check the row."
        );

    public static Problem OtherSex(string sex, PatientRow patient) =>
        Problem.Warn(
            "header-sex",
            $"Its header gives the sex {sex}, but {patient.Code} is registered as {patient.Sex}.",
            "Check that it is the right child."
        );

    public static Problem OtherName(string name, PatientRow patient) =>
        Problem.Warn(
            "header-name",
            $"Its header gives the name {Problem.Quote(name)}, which is not that of {patient.Code}.",
            "Check that it is the right child."
        );

    public static Problem UnreadBirthDate(string text) =>
        Problem.Warn(
            "header-birth-unread",
            $"Its header's birth date, {Problem.Quote(text)}, cannot be read, so it was not checked.",
            "Check that it is the right child."
        );

    /// <param name="today">Why today's rules would not file it so.</param>
    public static Problem Unconfirmed(Problem today, string remedy) =>
        Problem.Warn(
            UnconfirmedCode,
            $"An earlier version filed it, and it still counts, but it would not be filed today. {today.Cause}",
            remedy
        );

    public static Problem TwinsSeizures(FileCopy twin) =>
        Problem.Warn(
            "twin-seizures",
            $"{twin.File.Path} is a part of this EEG, or has other gaps, so the seizures marked in it are not counted.",
            "Check in the viewer that they are marked here too."
        );

    public string ConfirmTheChild(PatientRow patient) =>
        $"Confirm it with `eegreg recording assign {recordingId} {patient.Code}`, give it to another child, or exclude it.";

    public Problem FolderNamesNobody(string folder) =>
        Problem.Hold(
            "patient-unknown",
            $"The folder {Problem.Quote(folder)} is not a registered patient's, and lies inside one that is.",
            $"Move the file. {Assign}"
        );

    public Problem Unidentified() =>
        Problem.Hold(
            UnidentifiedCode,
            "Nothing says whose EEG this is: "
                + "no row names it, no folder is a registered patient id, and the header has no EDF+ patient code.",
            $"Add the child to a patients table and put the file in a folder named by their id. {Assign}"
        );

    public Problem Disputed(PatientRow patient) =>
        Problem.Hold(
            "patient-disputed",
            $"The id {patient.Code} may stand for two children: {patient.Dispute}.",
            $"Give the child one row in one patients table. {Assign}"
        );

    public Problem OtherCode(string evidence, PatientRow patient, string code) =>
        Problem.Hold(
            "header-other-patient",
            $"{evidence} gives it to {patient.Code}, but its header has the id of another patient, {code}.",
            $"Move the file to the right child. {Assign}"
        );

    public Problem OtherBirthDate(PartialDate born, PatientRow patient) =>
        Problem.Hold(
            "header-birth-date",
            $"Its header gives the birth date {born}, but {patient.Code} was born on {patient.BirthDate}.",
            $"Correct the patients table, or move the file. {Assign}"
        );

    public Problem TwoChildren(FileCopy first, FileCopy second) =>
        Problem.Hold(
            "same-eeg-two-children",
            $"The same recording is under {first.Patient!.Code} ({first.File.Path}) and under "
                + $"{second.Patient!.Code} ({second.File.Path}), so it counts for neither.",
            $"Take the wrong copy out of the inbox, or run `eegreg recording assign {recordingId} PATIENT`."
        );
}
