more: Read on
