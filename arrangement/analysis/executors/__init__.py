"""Run independent tasks on any executor: threads, local processes or a Dask cluster."""
