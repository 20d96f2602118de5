"""A ticket beside its original, where its reading is confirmed and its layout is taught."""
