-- Names are compared as bytes, which keeps the indexes quick to write.
CREATE TABLE IF NOT EXISTS lrss_values (
  time timestamptz NOT NULL,
  network text COLLATE "C" NOT NULL,
  sensor text COLLATE "C" NOT NULL,
  raw double precision,
  flag smallint NOT NULL,
  reason text,
  incident text,
  value double precision,
  error double precision,
  -- The five columns above as the job first gave them, once the row has been revised.
  live jsonb,
  PRIMARY KEY (network, sensor, time)
);

CREATE TABLE IF NOT EXISTS lrss_incidents (
  incident text NOT NULL,
  network text COLLATE "C" NOT NULL,
  sensor text COLLATE "C" NOT NULL,
  kind text NOT NULL,
  status text GENERATED ALWAYS AS (CASE WHEN resolved IS NULL THEN 'firing' ELSE 'resolved' END) STORED,
  since timestamptz NOT NULL,
  fired timestamptz NOT NULL,
  until timestamptz,
  resolved timestamptz,
  outcome text,
  intermittent boolean NOT NULL,
  partner text,
  size double precision,
  neighbours text[] NOT NULL,
  summary text NOT NULL,
  note text,
  -- The export's own: the rows that it may have revised, the sensor's newest step when it last
  -- did, whether it must do so again, and whether later steps can no longer matter.
  reach tstzrange NOT NULL,
  revised timestamptz,
  changed boolean NOT NULL DEFAULT true,
  settled boolean NOT NULL DEFAULT false
);
-- An id holds two names, and with two more it could be too long for an index.
CREATE UNIQUE INDEX IF NOT EXISTS lrss_incidents_key ON lrss_incidents (network, md5(incident), sensor);
CREATE INDEX IF NOT EXISTS lrss_incidents_unsettled ON lrss_incidents (since) WHERE NOT settled;

CREATE TABLE IF NOT EXISTS lrss_edges (
  time timestamptz NOT NULL,
  network text COLLATE "C" NOT NULL,
  source text COLLATE "C" NOT NULL,
  target text COLLATE "C" NOT NULL,
  weight double precision NOT NULL
);
CREATE INDEX IF NOT EXISTS lrss_edges_time ON lrss_edges (network, time);

-- A topic that is made anew has another id, and is read from its start.
CREATE TABLE IF NOT EXISTS lrss_offsets (
  topic text NOT NULL,
  topic_id text NOT NULL,
  partition integer NOT NULL,
  next_offset bigint NOT NULL,
  PRIMARY KEY (topic, topic_id, partition)
);
