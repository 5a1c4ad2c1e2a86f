"""The queue worker: it claims a run, simulates it and stores the result. Private: nothing here is promised."""
