import { InputError, times } from '@tapwright/core';
import type { Values } from '@tapwright/core';
import type { Filter } from './filter.js';
import type { Settings } from './settings.js';

const LEAST_FIFO_BEATS = 16;
const FRAMINGS = { Not_Required: undefined, Packet_Framing: 'packet', Vector_Framing: 'vector' };
const USER_FIELDS = [
  'Not_Required',
  'Chan_ID_Field',
  'User_Field',
  'User_and_Chan_ID_Field',
] as const;

function handshakeOf(settings: Settings, { channels }: Filter): Values {
  const reset = settings.unlessGiven('reset', () => settings.flag('Has_ARESETn', 'reset'));
  const hasFifo =
    settings.isOverridden('inputFifo') || settings.flag('S_DATA_Has_FIFO', 'inputFifo');
  // AMD's core can keep its history in a reset, and then has a flag that tells when that has drained.
  const dataValid = reset && !settings.flag('Reset_Data_Vector');
  if (dataValid) settings.choice('Blank_Output', ['false', '0']);
  const common = {
    reset,
    inputFifo: hasFifo ? Math.max(LEAST_FIFO_BEATS, channels) : undefined,
    dataValid: dataValid || undefined,
  };
  if (settings.isOverridden('interface')) return common;
  const hasEnable = settings.unlessGiven('clockEnable', () =>
    settings.flag('Has_ACLKEN', 'clockEnable'),
  );
  if (settings.flag('M_DATA_Has_TREADY', 'interface'))
    return { ...common, interface: 'axis', clockEnable: hasEnable || undefined };
  return { ...common, interface: hasEnable ? 'enable' : 'free' };
}

function tagsOf(settings: Settings, { channels }: Filter): Values {
  const framings = Object.keys(FRAMINGS) as (keyof typeof FRAMINGS)[];
  const [input, output] = (['S_DATA_Has_TUSER', 'M_DATA_Has_TUSER'] as const).map((name) =>
    settings.choice(name, USER_FIELDS),
  );
  const [hasInputId, hasOutputId] = [input, output].map((fields) => fields?.includes('Chan_ID'));
  const channelId = hasInputId ? (hasOutputId ? 'both' : 'input') : hasOutputId ? 'output' : 'none';
  const hasOwn = [input, output].some((fields) => fields?.startsWith('User'));
  return {
    framing: settings.unlessGiven(
      'framing',
      () => FRAMINGS[settings.choice('DATA_Has_TLAST', framings, 'framing')],
    ),
    userWidth: hasOwn ? settings.integer('DATA_TUSER_Width', 'userWidth') : undefined,
    channelId: channels > 1 ? channelId : undefined,
  };
}

function reloadOf(settings: Settings, filter: Filter): Values {
  const { sets, structure, zeroPacking, tapFormat } = filter;
  settings.choice('Num_Reload_Slots', ['1']);
  if (zeroPacking > 1 || !tapFormat.signed) {
    const cause = zeroPacking > 1 ? 'packed zeros' : 'unsigned taps';
    throw new InputError(
      `It is to be reloaded, but a filter with ${cause} cannot be. For fixed taps, give --no-reload.`,
    );
  }
  // As a flag, --reload asks for all the taps.
  const isSymmetric =
    (structure === 'symmetric' || structure === 'half-band') && !settings.isOverridden('reload');
  return {
    reload: true,
    reloadSymmetric: isSymmetric || undefined,
    reloadSetFirst: sets.length > 1 || undefined,
  };
}

function changesOf(settings: Settings, filter: Filter): Values {
  const { sets, channels, isReloaded } = filter;
  if (sets.length === 1 && !isReloaded) return {};
  settings.choice('S_CONFIG_Sync_Mode', ['On_Vector']);
  const isByChannel =
    sets.length > 1 &&
    channels > 1 &&
    settings.choice('S_CONFIG_Method', ['Single', 'By_Channel']) === 'By_Channel';
  return {
    coeffSets: sets.length > 1 ? sets.length : undefined,
    channelSets: isByChannel ? times(channels, () => 0) : undefined,
    ...(isReloaded && reloadOf(settings, filter)),
  };
}

/** The parameters that give a core AMD's ports. */
export function portsOf(settings: Settings, filter: Filter): Values {
  return {
    ...handshakeOf(settings, filter),
    ...tagsOf(settings, filter),
    ...changesOf(settings, filter),
  };
}
