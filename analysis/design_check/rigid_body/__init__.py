"""The wall as a rigid body: its loads and its foot, written out as steps that can be done again by hand."""
