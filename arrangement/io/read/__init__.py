"""Files to profiles. `reader` runs the stages, and `layout` records what each of them decides."""
