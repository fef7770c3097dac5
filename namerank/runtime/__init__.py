"""Where and how work runs: compiled kernels, threads, streams, the cluster and progress."""
