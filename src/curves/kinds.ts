import type { Curve, CurveOf, CurveType } from '../scene/curve';
import { coastline } from './coastline';
import type { CurveKind } from './common/kind';
import { curlicue } from './curlicue/curlicue';
import { dragon } from './dragon';
import { generator } from './generator';
import { koch } from './koch';
import { lsystem } from './lsystem/lsystem';
import { plant } from './plant/plant';
import { snowfall } from './snowfall';
import { sum } from './sum/sum';

const KINDS: { [Type in CurveType]: CurveKind<CurveOf<Type>> } = {
  koch,
  dragon,
  curlicue,
  sum,
  generator,
  lsystem,
  plant,
  coastline,
  snowfall,
};

export const kindOf = ({ type }: Pick<Curve, 'type'>): CurveKind<Curve> => KINDS[type];
