using System.Text.RegularExpressions;
using EegRegistry.Signals.Recordings;

namespace EegRegistry.Signals.Edf;

/// <summary>
/// Who the header says was recorded. Placeholders such as <c>X</c>, <c>0</c> and <c>No_Name</c> become null.
/// </summary>
/// <param name="Sex"><c>F</c>, <c>M</c> or null.</param>
/// <param name="BirthDate">Many machines write 1 January when they know the year alone.</param>
public sealed partial record EdfPatient(string? Code, string? Sex, DateOnly? BirthDate, string? Name)
{
    /// <summary>
    /// Free text identifies nobody, even in a file that calls itself EDF+: its first word may be a first name
    /// that other children share.
    /// </summary>
    internal static EdfPatient Parse(string field)
    {
        string[] parts = field.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        if (
            parts.Length < 3
            || parts[1].ToUpperInvariant() is not ("F" or "M" or "X")
            || !(HeaderPatient.IsPlaceholder(parts[2]) || DateShape().IsMatch(parts[2]))
        )
        {
            return new EdfPatient(null, null, null, null);
        }

        return new EdfPatient(
            HeaderPatient.Known(parts[0]),
            HeaderPatient.Known(parts[1].ToUpperInvariant()),
            EdfText.LongDate(parts[2]) is { Year: > 1900 } born ? born : null,
            parts.Length > 3 ? HeaderPatient.Known(parts[3])?.Replace('_', ' ') : null
        );
    }

    [GeneratedRegex(@"^\w{1,4}[-./]\w{1,4}[-./]\w{2,4}$")]
    private static partial Regex DateShape();
}
