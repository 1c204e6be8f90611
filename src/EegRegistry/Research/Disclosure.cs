using System.Buffers.Binary;
using EegRegistry.Clinical;
using EegRegistry.Store;

namespace EegRegistry.Research;

/// <summary>What an export may tell of one child: everything, or with a key only what cannot name them.</summary>
internal sealed class Disclosure(Patient patient, byte[]? key)
{
    /// <summary>
    /// From 1 to 365 days back, the same for all of a child's dates, so ages and intervals stay true.
    /// </summary>
    private readonly int _shiftDays = key is null
        ? 0
        : -1
            - (int)(
                BinaryPrimitives.ReadUInt32BigEndian(
                    Convert.FromHexString(SettingQueries.KeyedHash(key, "shift\n" + patient.Code))
                ) % 365
            );

    public string Id { get; } = key is null ? patient.Code : Pseudonyms.Of(key, patient.Code);

    /// <summary>Text that somebody typed.</summary>
    public string? Free(string? text) => key is null ? text : null;

    /// <summary>Text that is safe only when it comes from our own catalogue.</summary>
    public string? Coded(string? text, bool isKnown) => key is null || isKnown || text is null ? text : "other";

    /// <summary>
    /// A date keeps its precision: a month or a year becomes the one that its middle is shifted into.
    /// </summary>
    public string? Date(PartialDate? date) =>
        date is { } known
            ? PartialDate.Of(known.Middle.AddDays(_shiftDays)).ToString()[..known.ToString().Length]
            : null;

    /// <summary>The only reason that quotes a person is that of an exclusion.</summary>
    public string? Reason(string? reason) =>
        key is not null && reason?.Contains("excluded", StringComparison.Ordinal) == true ? "excluded" : reason;
}
