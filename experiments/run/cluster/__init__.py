"""Run a sweep on dask.distributed. Dask is imported only once a cluster is used."""
