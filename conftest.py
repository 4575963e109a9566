import os

# Before NumPy loads: the tables are tiny, so more threads only take time from the other tests.
os.environ.setdefault("OMP_NUM_THREADS", "1")
