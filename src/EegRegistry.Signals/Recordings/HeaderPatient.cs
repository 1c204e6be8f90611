using System.Text.RegularExpressions;

namespace EegRegistry.Signals.Recordings;

/// <summary>
/// Who a recording says was recorded. Placeholders such as <c>X</c>, <c>0</c> and <c>No_Name</c> become null.
/// </summary>
/// <param name="Sex"><c>F</c>, <c>M</c> or null.</param>
/// <param name="BirthDate">Many machines write 1 January when they know the year alone.</param>
public sealed partial record HeaderPatient(string? Code, string? Sex, DateOnly? BirthDate, string? Name)
{
    internal static bool IsPlaceholder(string text) => Placeholder().IsMatch(text);

    internal static string? Known(string text) => IsPlaceholder(text) ? null : text;

    [GeneratedRegex(
        @"^([x,_?*. -]*|0+|-1|no[_ ]?name|unknown|anon(ym(ous|i[sz]ed))?|none|null|n/?a)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Placeholder();
}
