namespace EegRegistry.Interchange;

/// <summary>Text that a person or another system wrote.</summary>
internal static class ForeignText
{
    /// <summary>Odd spaces and control characters become plain spaces, and invisible marks go.</summary>
    public static string Clean(string text)
    {
        TableLimits.Check(text.Length, TableLimits.CellCharacters, "characters in one cell");
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            return text.Trim();
        }

        var visible = text.Where(letter => !IsInvisible(letter));
        return string.Concat(
                visible.Select(letter => char.IsControl(letter) || char.IsWhiteSpace(letter) ? ' ' : letter)
            )
            .Trim();
    }

    private static bool IsInvisible(char letter) =>
        letter is '\uFEFF' or '\u200B' or '\u200E' or '\u200F' or '\u2060' or '\uFFFE' or '\uFFFF';
}
