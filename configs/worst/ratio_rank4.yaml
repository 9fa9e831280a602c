# congest worst --protocol mwhvc --param epsilon=1 --max-weight 1e6 --vertices 12 --rank 4 --maximise ratio --tries 100000 --out ratio_rank4.hgr
network: {file: ratio_rank4.hgr}
protocols:
  - mwhvc: {epsilon: 1}
