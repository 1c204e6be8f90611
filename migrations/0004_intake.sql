-- The file is to be read again although it has not changed, because the reader or its settings have.
alter table inbox_file add column is_reread boolean not null default false;

-- What the child's page and report must say of a filed recording: unconfirmed or shiftedDate.
alter table recording add column doubt text;

-- At the first recording, from a data set that gives no birth date.
alter table patient add column age_years double precision;
