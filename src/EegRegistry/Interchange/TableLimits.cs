namespace EegRegistry.Interchange;

/// <summary>Well above real use, and checked before the work that they bound.</summary>
internal static class TableLimits
{
    public const int FileBytes = 32 << 20;
    public const int UnpackedBytes = 64 << 20;
    public const int Rows = 250_000;
    public const int Columns = 500;
    public const int Cells = 4_000_000;
    public const int CellCharacters = 10_000;
    public const int JsonDepth = 64;
    public const int IdCharacters = 100;

    public static void Check(long found, long limit, string what)
    {
        if (found > limit)
        {
            throw new ProblemException(
                Problem.Reject(
                    "table-limit",
                    $"The file has more than {limit:N0} {what}.",
                    "Split it into smaller files, or leave out what the registry does not read."
                )
            );
        }
    }
}
