"""Vector sets: folders of `$readmemh` files that any simulator can replay."""
