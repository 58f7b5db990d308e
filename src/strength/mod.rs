pub(crate) mod kt;
