using System.Globalization;

namespace EegRegistry.Clinical;

internal static class Dosing
{
    /// <summary>A child outgrows an older weight.</summary>
    private const int WeightHoldsDays = 183;

    /// <summary>Such as "12.5 mg/kg", by the nearest weight. Null without one, or for a unit that is no mass.</summary>
    public static string? PerKg(Medication medication, IEnumerable<SeizureControl> visits, DateOnly on)
    {
        var weighing = visits.Where(visit => visit.WeightKg > 0).MinBy(DaysAway);
        if (medication.Dose is not { } dose || weighing is null || DaysAway(weighing) > WeightHoldsDays)
        {
            return null;
        }

        (double Amount, string Unit)? milligrams = DoseUnits.UcumOf(medication.Unit) switch
        {
            "mg" => (dose, "mg/kg"),
            "g" => (1000 * dose, "mg/kg"),
            "ug" => (dose / 1000, "mg/kg"),
            "mg/d" => (dose, "mg/kg/day"),
            _ => null,
        };
        if (milligrams is not var (amount, unit))
        {
            return null;
        }

        double perKg = amount / weighing.WeightKg!.Value;
        return $"{perKg.ToString(perKg < 1 ? "0.###" : "0.#", CultureInfo.InvariantCulture)} {unit}";

        int DaysAway(SeizureControl visit) => Math.Abs(visit.Date.Middle.DayNumber - on.DayNumber);
    }
}
