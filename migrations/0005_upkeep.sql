-- When the original last had its hash checked, and what was wrong with it.
alter table original add column checked_at text not null default '';
alter table original add column fault text;

alter table job_run add column succeeded_at text;
update job_run set succeeded_at = finished_at where error is null;

-- A `run` takes a number, and knows that its job was done once a run that began later has finished.
create table job_ticket (
    job text primary key,
    asked bigint not null,
    served bigint not null default 0
);

-- When the row left its table, or its file the inbox. Among such rows the latest counts.
alter table source_row add column faded_at text;
update source_row set faded_at = '' where is_missing or file_id in (select id from inbox_file where is_gone);

-- The child's last report lacks peers whose summaries were owed, and is written again once none is.
alter table patient add column awaits_peers boolean not null default false;
create index patient_owed_summary on patient (id) where summarised_revision < revision;
