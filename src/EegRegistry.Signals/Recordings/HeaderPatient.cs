using System.Text.RegularExpressions;

namespace EegRegistry.Signals.Recordings;

/// <summary>
/// Who a recording says was recorded. Placeholders such as <c>X</c>, <c>0</c> and <c>No_Name</c> become null.
/// </summary>
/// <param name="Sex"><c>F</c>, <c>M</c> or null.</param>
/// <param name="BirthDate">Many machines write 1 January when they know the year alone.</param>
public sealed partial record HeaderPatient(string? Code, string? Sex, DateOnly? BirthDate, string? Name)
{
    /// <summary>
    /// What stands where a code would, in a field of no prescribed form. It may as well be a surname.
    /// </summary>
    public string? LooseCode { get; init; }

    /// <summary>The other reading of a birth date such as 03/04/2005.</summary>
    public DateOnly? OtherBirthDate { get; init; }

    /// <summary>Text that seems to be the birth date, and cannot be read.</summary>
    public string? UnreadBirthDate { get; init; }

    internal static bool IsPlaceholder(string text) => Placeholder().IsMatch(text);

    internal static string? Known(string text) => IsPlaceholder(text) ? null : text;

    [GeneratedRegex(
        @"^([x,_?*. -]*|0+|-1|no[_ ]?name|unknown|anon(ym(ous|i[sz]ed))?|none|null|n/?a)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Placeholder();
}
