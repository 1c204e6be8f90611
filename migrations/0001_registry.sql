-- The registry, for SQLite and PostgreSQL alike. DbUp fills in each engine's words for a key and for bytes.
-- Instants are UTC text, which sorts. Clinical dates are text too, because a year or a month alone is a valid date.

create table setting (
    name text primary key,
    value text not null
);

-- Patients and their clinical rows are derived from source_row and correction.
-- A patient's revision goes up in the transaction that changes anything about them. Whatever lags behind it is owed.
create table patient (
    id $key$,
    code text not null unique,
    name text,
    birth_date text,
    sex text,
    diagnosis text,
    is_control boolean not null default false,
    origin text not null, -- table, recording, or none once nothing names the patient
    dispute text, -- why the sources cannot all be about one child
    conflicts text, -- lesser disagreements between the sources
    merged_into bigint references patient (id) deferrable initially deferred,
    content_hash text not null default '',
    revision bigint not null default 0,
    summarised_revision bigint not null default 0,
    reported_revision bigint not null default 0,
    exported_revision bigint not null default 0,
    stale_since text
);
create index patient_merged_into on patient (merged_into) where merged_into is not null;

create table medication (
    patient_id bigint not null references patient (id) on delete cascade,
    position integer not null,
    drug text not null,
    start_date text not null,
    end_date text,
    dose double precision,
    unit text,
    frequency text,
    comment text,
    is_stopped boolean not null,
    primary key (patient_id, position)
);

create table seizure_control (
    patient_id bigint not null references patient (id) on delete cascade,
    position integer not null,
    date text not null,
    control text,
    seizures_per_month double precision,
    weight_kg double precision,
    comment text,
    primary key (patient_id, position)
);

-- One EEG, whatever number of files carried it. It has no patient while it is held.
create table recording (
    id $key$,
    uid text not null, -- names it to other systems: the hash of its first version
    sha256 text not null,
    patient_id bigint references patient (id),
    start text,
    state text,
    excluded_reason text,
    inputs text,
    inputs_hash text
);
create index recording_patient on recording (patient_id);

-- Each distinct file content. A shorter version that a longer one contains is not archived.
create table original (
    sha256 text primary key,
    recording_id bigint not null references recording (id) on delete cascade,
    bytes bigint not null,
    is_archived boolean not null,
    facts text not null
);
create index original_recording on original (recording_id);

-- A path has one current row. When another EEG takes the path over, the old row stays as the earlier EEG's evidence.
create table inbox_file (
    id $key$,
    path text not null,
    is_current boolean not null default true,
    is_gone boolean not null default false,
    is_anchored boolean not null default false, -- it was filed when it left, so it still speaks for its recording
    is_unread boolean not null default true,
    is_dirty boolean not null default false,
    bytes bigint not null,
    modified_ticks bigint not null,
    seen_at text not null,
    kind text, -- recording, table or other
    recording_id bigint references recording (id) on delete set null,
    state text not null default 'waiting',
    read_problems text not null default '[]',
    problems text not null default '[]',
    applied_rows text not null default '[]'
);
create unique index inbox_file_path on inbox_file (path) where is_current;
create index inbox_file_earlier on inbox_file (path) where not is_current;
create index inbox_file_recording on inbox_file (recording_id);
create index inbox_file_unread on inbox_file (id) where is_unread;
create index inbox_file_dirty on inbox_file (id) where is_dirty;

-- What a file's filing depends on, so that a change refiles those files alone.
create table mention (
    term text not null,
    file_id bigint not null references inbox_file (id) on delete cascade,
    primary key (term, file_id)
);
create index mention_file on mention (file_id);

-- What each table says, by natural key. A row that leaves its table is marked missing and still counts.
create table source_row (
    id $key$,
    file_id bigint not null references inbox_file (id) on delete cascade,
    kind text not null,
    row_key text not null,
    place text not null,
    stated_code text,
    reference text,
    term text,
    payload text not null,
    patient_code text,
    is_missing boolean not null default false,
    is_removed boolean not null default false,
    unique (file_id, kind, row_key)
);
create index source_row_patient on source_row (patient_code);
create index source_row_term on source_row (term) where term is not null;
create index source_row_missing on source_row (id) where is_missing;

create table source_row_history (
    id $key$,
    row_id bigint not null references source_row (id) on delete cascade,
    stated_code text,
    payload text not null,
    replaced_at text not null
);
create index source_row_history_row on source_row_history (row_id);

create table correction (
    id $key$,
    kind text not null,
    recording_id bigint references recording (id) on delete cascade,
    patient_id bigint references patient (id) on delete cascade,
    row_id bigint references source_row (id) on delete cascade,
    value text not null,
    reason text not null,
    made_by text not null,
    made_at text not null,
    undone_by text,
    undone_at text
);
create index correction_recording on correction (recording_id);
create index correction_patient on correction (patient_id);

-- Keyed hashes of erased patient ids and recordings, so that the inbox does not bring them back.
create table erased (
    hash text primary key,
    patient_hash text not null
);

create table profile (
    id $key$,
    name text not null,
    hash text not null,
    algorithm integer not null,
    parameters text not null,
    role text not null, -- active, next (being computed) or kept
    unique (hash, algorithm)
);

create table owed_analysis (
    recording_id bigint not null references recording (id) on delete cascade,
    profile_id bigint not null references profile (id),
    seconds double precision not null,
    attempts integer not null default 0,
    not_before text not null default '',
    error text,
    is_set_aside boolean not null default false,
    primary key (recording_id, profile_id)
);

create table analysis (
    id $key$,
    recording_id bigint not null references recording (id) on delete cascade,
    profile_id bigint not null references profile (id),
    inputs_hash text not null,
    montage text not null,
    computed_at text not null,
    computed_by text not null,
    result $bytes$ not null, -- gzipped JSON of everything but the series
    unique (recording_id, profile_id, inputs_hash)
);

-- The channel is empty for the whole recording, and the seizure is 0 for the background.
create table measure (
    analysis_id bigint not null references analysis (id) on delete cascade,
    seizure integer not null,
    channel text not null,
    name text not null,
    value double precision,
    sd double precision,
    n integer,
    reason text,
    primary key (analysis_id, seizure, channel, name),
    check ((value is null) <> (reason is null))
) $clustered$;

-- Little-endian arrays: times are 64-bit floats, values 32-bit. NaN marks a window that is not clean.
create table channel_series (
    analysis_id bigint not null references analysis (id) on delete cascade,
    channel text not null,
    slice_indices $bytes$ not null,
    slice_starts $bytes$ not null,
    surface $bytes$ not null,
    band_starts $bytes$ not null,
    band_low $bytes$ not null,
    band_mid $bytes$ not null,
    band_high $bytes$ not null,
    wavelet $bytes$ not null,
    primary key (analysis_id, channel)
);

-- What other children's answers need to know of a child, in one row. It can always be derived again.
create table peer_summary (
    patient_id bigint primary key references patient (id) on delete cascade,
    profile_id bigint not null references profile (id),
    montage text not null,
    is_control boolean not null,
    diagnosis text,
    severity double precision not null,
    channels integer not null,
    visits $bytes$ not null, -- for each visit, the age and then each channel's MSE index
    details text not null
);

-- The patient is null for a cohort report.
create table report (
    id $key$,
    patient_id bigint references patient (id) on delete cascade,
    revision bigint not null,
    path text not null,
    written_at text not null
);
create index report_patient on report (patient_id);

-- The outbox: the latest form of each FHIR resource, and what each server has been told.
create table fhir_resource (
    id $key$,
    patient_id bigint not null references patient (id) on delete cascade,
    type text not null,
    identifier text not null,
    content_hash text not null,
    version integer not null,
    is_withdrawn boolean not null,
    changed_at text not null,
    json text not null,
    unique (patient_id, type, identifier)
);

create table delivery (
    resource_id bigint not null references fhir_resource (id) on delete cascade,
    server text not null,
    version integer not null,
    state text not null, -- sending, delivered or held
    remote_id text,
    reason text,
    tried_at text not null,
    primary key (resource_id, server)
);

create table job_run (
    job text primary key,
    finished_at text not null,
    error text
);

create table account (
    name text primary key,
    role text not null,
    password_hash text not null,
    stamp text not null
);

-- The keys that protect sign-in cookies, shared by all nodes.
create table protection_key (
    name text primary key,
    xml text not null
);

-- Holds the registry's own numbers and no patient's details, so that erasing a patient leaves it whole.
create table audit (
    id $key$,
    at text not null,
    who text not null,
    via text not null,
    action text not null,
    patient_id bigint,
    detail text not null
);
create index audit_patient on audit (patient_id);

-- Which patients are there?
create view v_patient as
select code as patient_id, name, birth_date, sex, diagnosis, is_control
from patient
where origin <> 'none' and merged_into is null;

-- Which EEGs does each patient have?
create view v_recording as
select p.code as patient_id, r.id as recording_id, r.start, r.state, r.excluded_reason, r.sha256
from recording r
join patient p on p.id = r.patient_id;

-- What did each patient take?
create view v_medication as
select p.code as patient_id, m.drug, m.start_date, m.end_date, m.dose, m.unit, m.frequency, m.comment
from medication m
join patient p on p.id = m.patient_id;

-- How well were each patient's seizures controlled?
create view v_seizure_control as
select p.code as patient_id, c.date, c.control, c.seizures_per_month, c.weight_kg, c.comment
from seizure_control c
join patient p on p.id = c.patient_id;

-- What are the current results, under the active profile, of the EEGs that count?
create view v_measure as
select p.code as patient_id, r.id as recording_id, r.start, a.montage, f.name as profile, f.hash as profile_hash, f.algorithm,
    m.seizure, m.channel, m.name as measure, m.value, m.sd, m.n, m.reason
from recording r
join patient p on p.id = r.patient_id
join analysis a on a.recording_id = r.id and a.inputs_hash = r.inputs_hash
join profile f on f.id = a.profile_id and f.role = 'active'
join measure m on m.analysis_id = a.id
where r.excluded_reason is null;
