name: Layer coupling report
description: Which layers of a multiplex go together, and which flow against each other.
create_dir: false
