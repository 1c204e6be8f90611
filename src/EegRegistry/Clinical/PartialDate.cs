using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace EegRegistry.Clinical;

/// <summary>A day, a month or a year: as much of a date as the source knew.</summary>
[JsonConverter(typeof(AsText))]
internal readonly record struct PartialDate
{
    private PartialDate(int year, int? month, int? day) => (Year, Month, Day) = (year, month, day);

    public int Year { get; }

    public int? Month { get; }

    public int? Day { get; }

    public DateOnly First => new(Year, Month ?? 1, Day ?? 1);

    public DateOnly Last => new(Year, Month ?? 12, Day ?? DateTime.DaysInMonth(Year, Month ?? 12));

    public DateOnly Middle => DateOnly.FromDayNumber((First.DayNumber + Last.DayNumber) / 2);

    public static PartialDate Of(DateOnly day) => new(day.Year, day.Month, day.Day);

    /// <summary>Null unless it is a real date from 1850 to 2200.</summary>
    public static PartialDate? Create(int year, int? month = null, int? day = null) =>
        year is >= 1850 and <= 2200
        && month is null or (>= 1 and <= 12)
        && (day is null || (month is { } known && day >= 1 && day <= DateTime.DaysInMonth(year, known)))
            ? new PartialDate(year, month, day)
            : null;

    /// <summary>Reads what <see cref="ToString"/> wrote.</summary>
    public static PartialDate Parse(string text) => new(Part(text, 0, 4)!.Value, Part(text, 5, 2), Part(text, 8, 2));

    public static PartialDate? ParseOrNull(string? text) => text is null ? null : Parse(text);

    public bool Overlaps(PartialDate other) => First <= other.Last && other.First <= Last;

    /// <summary>
    /// Whether two birth dates can be one child's. Many systems write 1 January when they know only the year.
    /// </summary>
    public bool CouldBeSameBirth(PartialDate other) => Loosened().Overlaps(other.Loosened());

    public PartialDate Loosened() => (Month, Day) is (1, 1) ? new PartialDate(Year, null, null) : this;

    public override string ToString() =>
        Day is not null ? $"{Year:0000}-{Month:00}-{Day:00}"
        : Month is not null ? $"{Year:0000}-{Month:00}"
        : $"{Year:0000}";

    private static int? Part(string text, int start, int length) =>
        text.Length > start ? int.Parse(text.AsSpan(start, length), CultureInfo.InvariantCulture) : null;

    private sealed class AsText : JsonConverter<PartialDate>
    {
        public override PartialDate Read(
            ref Utf8JsonReader reader,
            Type typeToConvert,
            JsonSerializerOptions options
        ) => Parse(reader.GetString()!);

        public override void Write(Utf8JsonWriter writer, PartialDate value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.ToString());
    }
}
