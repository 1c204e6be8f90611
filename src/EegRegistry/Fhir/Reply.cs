using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using EegRegistry.Interchange;

namespace EegRegistry.Fhir;

/// <summary>What a server answered to a request, or to one entry of a transaction.</summary>
internal sealed record Reply(int Status, JsonElement Body)
{
    public bool IsSuccess => Status < 300;

    public bool IsRefusal => Status >= 400;

    /// <summary>The same request may succeed later.</summary>
    public bool IsPassing => Passes(Status);

    public static bool Passes(int status) => status is 408 or 409 or 429 or >= 500;
}

/// <summary>One entry of a transaction's answer.</summary>
internal sealed partial record EntryReply(JsonElement Entry)
{
    private const int StatusWhenUnreadable = 500;

    public Reply Reply
    {
        get
        {
            string? code = Entry.Text("response.status")?.Split(' ')[0];
            int status = int.TryParse(code, CultureInfo.InvariantCulture, out int stated)
                ? stated
                : StatusWhenUnreadable;
            return new Reply(status, Entry.At("response.outcome"));
        }
    }

    /// <summary>Where the server stored the resource; null if it does not say.</summary>
    public string? ReferenceTo(string type)
    {
        var location = Location().Match(Entry.Text("response.location") ?? "");
        string? id = location.Groups["type"].Value == type ? location.Groups["id"].Value : Entry.Text("resource.id");
        return id is null ? null : $"{type}/{id}";
    }

    [GeneratedRegex(@"(?:^|/)(?<type>[A-Za-z]+)/(?<id>[A-Za-z0-9.-]{1,64})(/_history/[^/]+)?/?$")]
    private static partial Regex Location();
}
