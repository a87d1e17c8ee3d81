-- What the tests ask of the server. They never commit, so they leave nothing in the database.
begin;
create schema ambigram_test;
set local search_path = ambigram_test;

-- With every operator defined for truth values, any expression over these columns has a type.
create table t (a boolean, b boolean, c boolean);
create function one(boolean) returns boolean language sql as 'select $1';
create function two(boolean, boolean) returns boolean language sql as 'select $1';
create operator - (function = one, rightarg = boolean);
create operator + (function = two, leftarg = boolean, rightarg = boolean);
create operator - (function = two, leftarg = boolean, rightarg = boolean);
create operator * (function = two, leftarg = boolean, rightarg = boolean);
create operator / (function = two, leftarg = boolean, rightarg = boolean);
create operator % (function = two, leftarg = boolean, rightarg = boolean);
create operator || (function = two, leftarg = boolean, rightarg = boolean);
create operator ~~ (function = two, leftarg = boolean, rightarg = boolean);
create operator !~~ (function = two, leftarg = boolean, rightarg = boolean);

-- The query as the server understands it, written out with all its brackets and types, or else the
-- server's error. The query is not run.
create function reading(query text) returns text language plpgsql as $$
begin
    execute 'create view v as select exists (' || query || E'\n)';
    -- The exception drops the view again.
    raise exception '%', pg_get_viewdef('v');
exception
    when raise_exception then return sqlerrm;
    when others then return 'error: ' || sqlerrm;
end
$$;
