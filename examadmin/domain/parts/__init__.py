"""The kinds of part. `behaviour` says what one must provide, and `registry` lists them."""
