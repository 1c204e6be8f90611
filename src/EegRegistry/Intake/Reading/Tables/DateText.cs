using System.Globalization;
using System.Text.RegularExpressions;
using EegRegistry.Clinical;
using EegRegistry.Configuration;
using EegRegistry.Signals.Recordings;

namespace EegRegistry.Intake.Reading.Tables;

/// <summary>Dates as people and spreadsheets write them.</summary>
internal static partial class DateText
{
    /// <summary>
    /// Both readings of a date such as 03/04/2015. They are equal when the order does not matter, and null where that
    /// reading is no date.
    /// </summary>
    /// <param name="thisYear">A two-digit year lies in the century that ends next year.</param>
    public static (RecordingStart? DayFirst, RecordingStart? MonthFirst) Readings(string text, int thisYear)
    {
        var clock = TimeOfDay().Match(text);
        string date = clock.Success ? text[..clock.Index] : text;
        TimeOnly? time = null;
        if (clock.Success)
        {
            if (!TimeOnly.TryParse(clock.Groups["time"].Value, CultureInfo.InvariantCulture, out var parsed))
            {
                return default;
            }

            time = parsed == TimeOnly.MinValue ? null : parsed;
        }

        if (Numeric().Match(date) is { Success: true } parts)
        {
            int first = Number(parts.Groups[1].Value),
                second = Number(parts.Groups[2].Value),
                year = Year(parts.Groups[3].Value, thisYear);
            return (At(PartialDate.Create(year, second, first)), At(PartialDate.Create(year, first, second)));
        }

        var plain = At(Unambiguous(date, thisYear));
        return (plain, plain);

        RecordingStart? At(PartialDate? day) =>
            day is { } known ? new RecordingStart(known, known.Day is null ? null : time) : null;
    }

    /// <summary>
    /// What the whole file says about its order; then a column title such as "Start (dd/mm/yyyy)"; then the setting.
    /// </summary>
    /// <exception cref="ProblemException">The order matters to some date, and nothing settles it.</exception>
    public static DateOrder Settle(
        IEnumerable<(string Place, string Text)> dates,
        IEnumerable<string> titles,
        DateOrder setting,
        int thisYear
    )
    {
        (string Place, string Text)? dayFirst = null,
            monthFirst = null,
            open = null;
        foreach (var date in dates)
        {
            switch (Readings(date.Text, thisYear))
            {
                case ({ }, null):
                    dayFirst ??= date;
                    break;
                case (null, { }):
                    monthFirst ??= date;
                    break;
                case var (one, other) when one != other:
                    open ??= date;
                    break;
            }
        }

        if (dayFirst is { } day && monthFirst is { } month)
        {
            string cause =
                $"{Problem.Quote(month.Text)} has the month first, "
                + $"but {Problem.Quote(day.Text)} in {day.Place} has the day first.";
            throw new ProblemException(
                Problem
                    .Hold("date-order-mixed", cause, "Write every date in one order, best as 2015-04-23.")
                    .At(month.Place)
            );
        }

        var hints = titles
            .Select(title => OrderHint().Match(title))
            .Where(hint => hint.Success)
            .Select(hint => hint.Groups["day"].Success ? DateOrder.DayFirst : DateOrder.MonthFirst)
            .Distinct()
            .ToList();
        var order =
            dayFirst is not null ? DateOrder.DayFirst
            : monthFirst is not null ? DateOrder.MonthFirst
            : hints is [var hinted] ? hinted
            : setting;
        if (order == DateOrder.Auto && open is { } unsure && Readings(unsure.Text, thisYear) is ({ } a, { } b))
        {
            string cause = $"{Problem.Quote(unsure.Text)} could be {a.Date.First:d MMMM} or {b.Date.First:d MMMM}.";
            throw new ProblemException(
                Problem.Hold("date-order", cause, $"Set Intake:DateOrder, or write {a.Date}.").At(unsure.Place)
            );
        }

        return order;
    }

    private static PartialDate? Unambiguous(string text, int thisYear)
    {
        string[] parts = [.. Part().Matches(OrdinalSuffix().Replace(text, "")).Select(match => match.Value)];
        int[] numbers = Array.ConvertAll(parts, Number),
            months = Array.ConvertAll(parts, Month);

        // Each part's kind: a month's name, or its count of digits.
        return string.Concat(
            parts.Select(
                (part, at) =>
                    months[at] > 0 ? "M"
                    : numbers[at] < 0 ? "?"
                    : $"{Math.Max(2, part.Length)}"
            )
        ) switch
        {
            _ when text.Length == 0 || !char.IsLetterOrDigit(text[0]) => null,
            "4" => PartialDate.Create(numbers[0]),
            "42" when parts[1] == "0" => PartialDate.Create(numbers[0]),
            "42" => PartialDate.Create(numbers[0], numbers[1]),
            "24" => PartialDate.Create(numbers[1], numbers[0]),
            "422" => PartialDate.Create(numbers[0], numbers[1], numbers[2]),
            "8" => PartialDate.Create(numbers[0] / 10_000, numbers[0] / 100 % 100, numbers[0] % 100),
            "5" => PartialDate.Of(new DateOnly(1899, 12, 30).AddDays(numbers[0])), // Excel's count of days
            "M4" => PartialDate.Create(numbers[1], months[0]),
            "4M" => PartialDate.Create(numbers[0], months[1]),
            "4M2" => PartialDate.Create(numbers[0], months[1], numbers[2]),
            "2M4" or "2M2" => PartialDate.Create(Year(parts[2], thisYear), months[1], numbers[0]),
            "M24" or "M22" => PartialDate.Create(Year(parts[2], thisYear), months[0], numbers[1]),
            _ => null,
        };
    }

    private static int Number(string text) =>
        text.Length <= 8 && int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            ? number
            : -1;

    private static int Month(string text) => MonthNames.Find(text) ?? 0;

    private static int Year(string text, int thisYear) =>
        text.Length > 2 ? Number(text) : thisYear + 1 - ((thisYear + 1 - Number(text)) % 100);

    [GeneratedRegex(@"^([0-9]{1,2}) ?[-/.] ?([0-9]{1,2}) ?[-/.] ?([0-9]{4}|[0-9]{2})\.?$")]
    private static partial Regex Numeric();

    [GeneratedRegex(
        @"(,? +|T)(?<time>[0-9]{1,2}:[0-9]{2}(:[0-9]{2}(\.[0-9]{1,7})?)?( ?[AaPp][Mm])?) ?(Z|UTC|[+-][0-9]{2}(:?[0-9]{2})?)?$",
        RegexOptions.RightToLeft
    )]
    private static partial Regex TimeOfDay();

    [GeneratedRegex(@"[0-9]+|[^0-9\s,./-]+")]
    private static partial Regex Part();

    [GeneratedRegex(@"(?<=[0-9])(st|nd|rd|th)\b|^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? ", RegexOptions.IgnoreCase)]
    private static partial Regex OrdinalSuffix();

    [GeneratedRegex(@"\b((?<day>dd?[-/.]mm?)|mm?[-/.]dd?)[-/.]yy", RegexOptions.IgnoreCase)]
    private static partial Regex OrderHint();
}
