using System.Globalization;
using System.Text.RegularExpressions;

namespace EegRegistry.Intake.Reading.Tables;

/// <summary>
/// Numbers with a decimal point or a decimal comma. "1,500" is read only when the rest of the sheet shows which it is.
/// </summary>
internal sealed partial class NumberText
{
    private readonly char? _decimalMark;

    /// <param name="cells">Every cell of the sheet in which a number is written as text.</param>
    public NumberText(IEnumerable<string> cells, char? delimiter)
    {
        var marks = cells
            .Select(cell => Split(cell).Number)
            .Where(number => !Grouped().IsMatch(number) && number.AsSpan().ContainsAny('.', ','))
            .Select(number => number[number.LastIndexOfAny(['.', ','])])
            .Distinct()
            .ToList();
        _decimalMark = marks is [var only] ? only : null;
        PointIsDecimal = delimiter != ';' && !marks.Contains(',');
    }

    private bool PointIsDecimal { get; }

    /// <summary>The number at the start of a cell, empty if there is none, and what follows it.</summary>
    public static (string Number, string After) Split(string cell) =>
        Leading().Match(cell) is { Success: true } match
            ? (string.Concat(match.Value.Where(c => c is not (' ' or '\'' or '’'))), cell[match.Length..].Trim())
            : ("", cell);

    /// <summary>Null when it is no number, or could be two.</summary>
    public double? Read(string number)
    {
        int last = number.LastIndexOfAny(['.', ',']);
        char mark = last < 0 ? '.' : number[last];
        if (Grouped().IsMatch(number))
        {
            bool repeated = number.AsSpan().Count(mark) > 1;
            if (!repeated && _decimalMark is null && !(mark == '.' && PointIsDecimal))
            {
                return null;
            }

            mark = repeated ? ' ' : _decimalMark ?? '.';
        }

        string plain = string.Concat(number.Where(c => c == mark || c is not ('.' or ','))).Replace(mark, '.');
        return
            double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
            ? value
            : null;
    }

    [GeneratedRegex(
        @"^\+?([0-9]{1,3}([ '’][0-9]{3})+(?![0-9])([.,][0-9]+)?|[0-9]{1,3}([.,][0-9]{3})+[.,][0-9]+|[0-9]*[.,]?[0-9]+)([eE][-+]?[0-9]+)?"
    )]
    private static partial Regex Leading();

    [GeneratedRegex(@"^\+?[1-9][0-9]{0,2}([.,])[0-9]{3}(\1[0-9]{3})*$")]
    private static partial Regex Grouped();
}
