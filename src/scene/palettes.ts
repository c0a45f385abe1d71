export interface Palette {
  background: string;
  colors: string[];
}

/** Scenes that leave their style out are drawn in this one, so it is part of the format. */
export const DEFAULT_PALETTE: Palette = {
  background: '#0b0d17',
  colors: ['#3d3bd1', '#2f8fe8', '#3fd8c8', '#f6f0b8', '#ffb347', '#f2545b', '#b5339a'],
};

export const PALETTES: Record<string, Palette> = {
  Spectrum: DEFAULT_PALETTE,
  Ember: { background: '#120a0c', colors: ['#6b1d6e', '#c42f55', '#f2702e', '#fcc13f', '#fff4cf'] },
  Aurora: { background: '#061118', colors: ['#7a4fe0', '#2f8fe8', '#19c9b0', '#8df07a', '#f4ffc9'] },
  Frost: { background: '#081426', colors: ['#ffffff', '#8fdcff', '#4f8df5', '#b79cff', '#ffffff'] },
  Orchid: { background: '#140b1f', colors: ['#ffd9a0', '#ff7aa2', '#b44fe8', '#5a6cf0', '#7fe7f0'] },
  Gold: { background: '#0e0d0b', colors: ['#9a5b1e', '#e0a43a', '#fff1c1', '#e0a43a', '#9a5b1e'] },
  'Woodcut (paper)': {
    background: '#f7f1e3',
    colors: ['#14284b', '#1f7a8c', '#e0a030', '#cf4526', '#6a1b3d'],
  },
  'Garden (paper)': { background: '#f8f6ec', colors: ['#4a3520', '#2f6b3c', '#6fa136', '#c9a227'] },
  'Indigo (paper)': { background: '#fbfaf7', colors: ['#101a4a', '#2753b8', '#2aa3c9', '#101a4a'] },
  'Ink (paper)': { background: '#ffffff', colors: ['#000000'] },
};
