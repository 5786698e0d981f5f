"""What in a study's EEG tells its labels apart: the feature ranking and the label map."""
