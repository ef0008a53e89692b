display_name: Essays
description: Longer pieces.
