using EegRegistry.Signals.Edf;

namespace EegRegistry.Intake.Reading;

/// <summary>What a person is told of a recording that is several files.</summary>
internal static class SetProblems
{
    public const string MissingCode = "files-missing";

    public static Problem PartOf(string main) =>
        Problem.Ignore("recording-part", $"This is a part of {main}, and shares its state.", "Nothing needs doing.");

    public static Problem Missing(EdfFormatException lack) => Problem.Hold(MissingCode, lack.Cause, lack.Remedy);

    public static Problem Unsettled(string name) =>
        Problem.Hold(
            MissingCode,
            $"Its part {name} is new, changing or unreadable.",
            "It is read once all have settled."
        );
}
