namespace EegRegistry.Store;

/// <summary>The latest form of one FHIR resource. Its references are to the registry's own resource ids.</summary>
internal sealed record OutboxItem
{
    public long Id { get; init; }

    public long PatientId { get; init; }

    public string Type { get; init; } = "";

    public string Identifier { get; init; } = "";

    public string ContentHash { get; init; } = "";

    public int Version { get; init; }

    public bool IsWithdrawn { get; init; }

    public string ChangedAt { get; init; } = "";

    public string Json { get; init; } = "";
}

internal enum DeliveryState
{
    /// <summary>It may or may not have arrived.</summary>
    Sending,

    Delivered,
    Held,
}

internal sealed record DeliveryProblem(string Patient, string State, string Reason, long Resources);

internal sealed record DeliveryStatus(
    string Server,
    long Pending,
    long Delivered,
    long Held,
    IReadOnlyList<DeliveryProblem> Problems
);

internal static class OutboxQueries
{
    private const string Joined = "fhir_resource r left join delivery d on d.resource_id = r.id and d.server = @server";

    /// <summary>A withdrawn resource is owed only to a server that may have had it.</summary>
    private const string Pending =
        "r.type <> 'Patient' and ((d.state is null and not r.is_withdrawn) or d.version < r.version or d.state = "
        + "'sending')";

    public static List<OutboxItem> Outbox(this Session db, long patientId) =>
        db.List<OutboxItem>("select * from fhir_resource where patient_id = @patientId order by id", new { patientId });

    public static void Save(this Session db, OutboxItem item) =>
        db.Execute(
            """
            insert into fhir_resource (patient_id, type, identifier, content_hash, version, is_withdrawn,
                changed_at, json)
            values (@PatientId, @Type, @Identifier, @ContentHash, @Version, @IsWithdrawn, @ChangedAt, @Json)
            on conflict (patient_id, type, identifier) do update
            set content_hash = excluded.content_hash, version = excluded.version,
                is_withdrawn = excluded.is_withdrawn, changed_at = excluded.changed_at, json = excluded.json
            """,
            item
        );

    /// <summary>Whose resources have changed since then?</summary>
    public static List<PatientRow> ChangedPatients(this Session db, string since) =>
        db.List<PatientRow>(
            """
            select *
            from patient
            where id in (select patient_id from fhir_resource where changed_at >= @since)
            order by id
            """,
            new { since }
        );

    public static List<long> PatientsOwedTo(this Session db, string server) =>
        db.List<long>($"select distinct r.patient_id from {Joined} where {Pending} order by 1", new { server });

    public static HashSet<long> PendingFor(this Session db, string server, long patientId) =>
        [
            .. db.List<long>(
                $"select r.id from {Joined} where r.patient_id = @patientId and {Pending}",
                new { server, patientId }
            ),
        ];

    /// <summary>What does the server call each of this patient's resources?</summary>
    public static Dictionary<long, string> RemoteIds(this Session db, string server, long patientId) =>
        db.List<(long, string)>(
                $"select r.id, d.remote_id from {Joined} where r.patient_id = @patientId and d.remote_id is not null",
                new { server, patientId }
            )
            .ToDictionary();

    public static void SaveDelivery(
        this Session db,
        string server,
        OutboxItem item,
        DeliveryState state,
        string? remoteId = null,
        string? reason = null
    ) =>
        db.Execute(
            """
            insert into delivery (resource_id, server, version, state, remote_id, reason, tried_at)
            select id, @server, @Version, @state, @remoteId, @reason, @Now from fhir_resource where id = @Id
            on conflict (resource_id, server) do update
            set version = excluded.version, state = excluded.state, remote_id = coalesce(excluded.remote_id,
                delivery.remote_id), reason = excluded.reason, tried_at = excluded.tried_at
            """,
            new
            {
                item.Id,
                server,
                item.Version,
                state = state.Code(),
                remoteId,
                reason,
                db.Now,
            }
        );

    /// <param name="server">Null means every one.</param>
    public static void ReleaseHeld(this Session db, string? server) =>
        db.Execute(
            $"""
            update delivery
            set state = 'sending', reason = null
            where state = 'held' and {(server is null ? "true" : "server = @server")}
            """,
            new { server }
        );

    public static DeliveryStatus Deliveries(this Session db, string server) =>
        new(
            server,
            db.First<long>($"select count(*) from {Joined} where {Pending}", new { server }),
            db.First<long>(
                $"select count(*) from {Joined} where d.version = r.version and d.state = 'delivered'",
                new { server }
            ),
            db.First<long>(
                $"select count(*) from {Joined} where d.version = r.version and d.state = 'held'",
                new { server }
            ),
            [
                .. db.List<(string Code, string State, string Reason, long Count)>(
                        $"""
                        select p.code, d.state, d.reason, count(*) from {Joined} join patient p on p.id = r.patient_id
                        where d.version = r.version and d.reason is not null
                        group by p.code, d.state, d.reason
                        order by p.code, d.reason limit 200
                        """,
                        new { server }
                    )
                    .Select(row => new DeliveryProblem(
                        row.Code,
                        row.State == "held" ? "held" : "pending",
                        row.Reason,
                        row.Count
                    )),
            ]
        );
}
