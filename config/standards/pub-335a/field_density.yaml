field_density:
  required_compaction: 95 %
  highest_compaction: 110 %   # more than this suggests the maximum of another soil
  pour_agreement: 1 %         # of one calibration from the mean
  tin_agreement: 1 %          # of water, between tins
