"""The tabs of the window, each built when it is first opened."""
