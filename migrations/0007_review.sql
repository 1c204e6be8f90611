-- The name under which an account signs reports; null for one that may not.
alter table account add column signs_as text;

-- JSON: the three answers as the PDF gives them, and a hash of all that it says of peers. Null in older reports.
alter table report add column answers text;

-- A physician's approval of one version of a child's report. Only its withdrawal ever changes.
create table signature (
    id $key$,
    patient_id bigint not null references patient (id) on delete cascade,
    report_id bigint not null references report (id) on delete cascade,
    revision bigint not null,
    approval text not null, -- JSON: the signer, the time, a comment and overruled answers
    pdf_sha256 text not null,
    withdrawn_at text
);
create index signature_patient on signature (patient_id);

-- The recordings that a signed report rests on.
create table signed_recording (
    signature_id bigint not null references signature (id) on delete cascade,
    recording_id bigint not null references recording (id) on delete cascade,
    primary key (recording_id, signature_id)
);

create table review_comment (
    id $key$,
    patient_id bigint not null references patient (id) on delete cascade,
    who text not null,
    at text not null,
    text text not null
);
create index review_comment_patient on review_comment (patient_id);

-- This form of the resource stood when a report was signed, or it is a withdrawal.
alter table fhir_resource add column is_released boolean not null default false;
update fhir_resource set is_released = is_withdrawn;

-- The last version that was put on the wire, whatever came of it. Null if none ever was.
alter table delivery add column sent_version integer;
alter table delivery add column is_unanswered boolean not null default false;
update delivery set sent_version = version where state <> 'held' or remote_id is not null;

-- Unreviewed reports went out as final, so each is owed again as preliminary.
update patient set revision = revision + 1;
