"""The names that people give to columns, in English, Japanese, German, French and Spanish, each as its `key_of`."""

from haiso.formats.sheets.vocabulary import Vocabulary


def _joined(firsts: str, seconds: str) -> str:
    return " ".join(first + second for first in firsts.split() for second in seconds.split()) + " "


LAT = "lat latitude latitud breitengrad breite 緯度 北緯 "
LON = "lon lng long longitude longitud langengrad laengengrad 経度 東経 "
_POSITION = (
    _joined(LAT, LON)
    + _joined(LON, LAT)
    + "coordinates coords gps wkt koordinaten coordonnees coordonneesgps coordenadas 座標 "
)
_START = "start starttime from begin open opens earliest early von ab beginn anfang debut inicio desde 開始 "
_END = "end endtime to until close closes latest late bis ende fin hasta 終了 "
_FROM, _TO = "開始 開始時刻 開始時間 from 自", "終了 終了時刻 終了時間 to 至"
_WINDOW = (
    "window timewindow tw slot timeslot zeitfenster lieferfenster lieferzeitfenster creneau creneauhoraire "
    "creneaudelivraison plagehoraire fenetre fenetrehoraire ventana ventanahoraria franja franjahoraria "
    "ventanadeentrega ventanadetiempo franjadeentrega plagedelivraison fenetredelivraison terminfenster "
    + _joined(
        "booked booking requested preferred promised appointment appt arrival service",
        "window slot timewindow timeslot deliverywindow deliveryslot",
    )
)
_BOOKING = "booked booking appointment requested termin lieferzeit horaire heure heurede hora horade time "
_JAPANESE_WINDOW = "指定 時間指定 指定時間 指定時刻 納品 納品時間 配送 配達 希望 時間帯 時間枠"
_HOURS = (
    "openinghours openhours openingtimes businesshours receivinghours offnungszeit offnungszeiten oeffnungszeiten "
    "warenannahme horairesdouverture horairedouverture heuresdouverture horariodeapertura horariocomercial "
    "営業時間 受付時間 荷受時間 荷受け時間 受入時間 受入可能時間 荷受可能時間 納品可能時間 "
    "dockhours tradinghours operatinghours hoursofoperation annahmezeit annahmezeiten warenannahmezeiten "
    "geschaftszeiten horairesdereception horariodeatencion horarioderecepcion "
)
_SKILLS = (
    "skill requiredskills requiredskill requirements requires スキル 必要スキル 技能 装備 "
    "/ qualifikation qualifikationen competence competences habilidades "
)
_VEHICLE = (
    "vehicleid vehicleno vehiclenumber vehiclename assignedvehicle truck truckid truckno trucknumber van vanid vanno "
    "号車 車両 車両番号 車両名 車番 トラック fahrzeug fahrzeugnr lkw vehicule camion vehiculo "
    "/ run runno route routeid routeno routenumber routename tour tournr tournummer tournee ruta "
    "コース コース名 コース番号 ルート "
    "driver drivername fahrer chauffeur conductor ドライバー 運転手"
)
_SEQUENCE = (
    "seq seqno sequenceno sequencenumber visitorder visitsequence routeorder routesequence stoporder deliveryorder "
    "droporder dropno 順番 順序 順 配送順 配達順 訪問順 納品順 配送順序 配送順番 巡回順 "
    "reihenfolge folge ordredepassage ordredelivraison secuencia ordendevisita ordendeentrega"
)

_WHO = "vehicle vehicles truck trucks van vans driver drivers vehicleid vehicleids vehicletype vehicletypes "
_WER = "fahrzeug fahrzeuge fahrer lkw "
_QUI = "vehicule vehicules camion camions chauffeur chauffeurs livreur conducteur "
_QUIEN = "vehiculo vehiculos camion camiones conductor conductores repartidor "
_DARE = "車両 車輌 車種 号車 ドライバー 運転手 "
_OF_A_STOP = (
    "stop customer client store shop order delivery site location job destination dest dropoff geo gps "
    "店舗 配送先 配達先 納品先 届け先 お届け先 顧客 得意先 取引先 注文 伝票 地点 受注 kunden auftrags bestell"
)

_TERMS_OF_ORDERS = Vocabulary(
    "stops",
    _OF_A_STOP + " 配送 配達 liefer",
    priority="prio priorities prioritylevel prioritycode priorityclass priorityscore priorityflag urgency importance "
    "urgent isurgent rush asap emergency highpriority ispriority 優先度 優先 優先区分 緊急度 重要度 至急 緊急 急ぎ "
    "prioritat prioritaet dringlichkeit dringend eilig priorite niveaudepriorite urgence prioritaire "
    "prioridad niveldeprioridad urgencia urgente",
    priority_rank="priorityorder priorityranking 優先順位 優先順 prioritatsrang rangdepriorite ordendeprioridad",
    allowed_vehicles=_joined("allowed permitted eligible compatible required only", _WHO)
    + _joined(_WHO, "allowed permitted required")
    + _joined("指定 配送可能 対応可能 使用可能 進入可能", _DARE)
    + _joined(_DARE, "指定 限定")
    + _joined("erlaubte erlaubtes erlaubter zulassige zugelassene", _WER)
    + _joined(_QUI, "autorise autorises admis compatibles")
    + _joined(_QUIEN, "permitido permitidos autorizado autorizados admitidos"),
    pinned=_joined("pinned pinnedto fixed locked lockedto dedicated", _WHO)
    + _joined("固定 専属", _DARE)
    + _joined(_DARE, "固定")
    + _joined("festes fester fixiertes fixierter", _WER)
    + _joined(_QUI, "fixe impose")
    + _joined(_QUIEN, "fijo obligatorio")
    + "pinnedto pinto lockedto",
    preferred_vehicles=_joined("preferred usual regular habitual default normal favourite favorite", _WHO)
    + _joined("希望 担当 通常 いつもの 優先", _DARE)
    + _joined("stamm wunsch bevorzugtes bevorzugter bevorzugte", _WER)
    + _joined(_QUI, "habituel habituels prefere preferes attitre")
    + _joined(_QUIEN, "habitual habituales preferido preferidos preferente"),
    together=_joined("deliver serve keep ship", "together")
    + "togetherkey visitgroup visitkey samevisit onevisit jointvisit jointdelivery "
    "同時配送 同時納品 同時配達 まとめ配送 一括配送 一括納品 zusammen zusammenliefern gemeinsamelieferung "
    "sammellieferung ensemble livrerensemble livraisongroupee juntos entregarjuntos entregaconjunta",
)

STOPS = Vocabulary(
    "stops",
    _OF_A_STOP,
    _TERMS_OF_ORDERS,
    id="code ref reference コード cd / no nr num number nummer 番号 店番 "
    + _joined("no numero numerode code codigo codigode ref", "client commande cliente pedido"),
    name="名 名称 名前 店名 氏名 会社名 nom nombre / label title company customer client store shop site stop "
    "recipient kunde cliente nomduclient 店舗 配送先 配達先 納品先 届け先 お届け先 顧客 得意先",
    type="kind 種別 区分 / typ art tipo action activity operation task tasktype servicetype 種類 "
    "作業区分 配送区分 集配区分 集配 direction vorgang vorgangsart sens typedoperation operacion tipodeservicio",
    lat=LAT,
    lon=LON,
    coordinates=_POSITION,
    service="servicetime serviceduration dwell dwelltime unloading unloadingtime unloadtime stoptime stopduration "
    "timeonsite onsite handlingtime 作業 作業時間 滞在 滞在時間 荷降ろし時間 荷下ろし時間 荷卸し時間 荷卸時間 荷役時間 "
    "サービス時間 停車時間 / duration 所要時間 servicezeit standzeit entladezeit aufenthalt dauer duree "
    "abladezeit verweildauer tempsdeservice dureedeservice tempsdarret tempssurplace tempsdedechargement "
    "tiempodeservicio tiempodedescarga tiempodeparada duracion",
    setup="setuptime setupduration parkingtime 準備時間 段取り時間 段取時間 駐車時間 rustzeit ruestzeit parkzeit "
    "tempsdepreparation tempsdemiseenplace tempsdinstallation tempsdestationnement tiempodepreparacion "
    "tiempodeestacionamiento tiempodeaparcamiento "
    "/ parking 準備 段取り 駐車 rusten parken miseenplace stationnement estacionamiento aparcamiento",
    window_start=_joined(_WINDOW + _BOOKING, _START)
    + _joined(_JAPANESE_WINDOW, _FROM)
    + _joined("debut debutdu debutde inicio iniciode", "creneau fenetre ventana")
    + "starttime earliest earliesttime earliestarrival readytime notbefore fruhestens auplustot 開始時刻 開始時間 "
    "/ start from ready after von 開始 / early ab beginn debut desde inicio",
    window_end=_joined(_WINDOW + _BOOKING, _END)
    + _joined(_JAPANESE_WINDOW, _TO)
    + _joined("fin findu finde", "creneau fenetre ventana")
    + "endtime latest latesttime latestarrival duetime deadline notafter spatestens auplustard 終了時刻 終了時間 "
    "/ end to until due duedate before bis 終了 / late ende fin hasta deliverby 必着 必着時刻",
    window=_WINDOW + "windows timewindows 時間指定 指定時間 指定時間帯 時間帯 時間枠 配達時間帯 配送時間帯 希望時間帯 "
    "/ / deliverytime deliverytimes deliveryhours appointment appointmenttime booking booked bookedtime requestedtime "
    "preferredtime timeframe timerange wunschzeit wunschtermin 納品希望時間 配送希望時間 "
    "納品時間 納品時刻 納品時間帯 納品指定時間 配達時間 配送時間 配達希望時間 希望時間 希望時刻 指定時刻 "
    "予約時間 予約枠 予約 納品指定 配達指定 appt rendezvous rdv cita citaprevia "
    "lieferzeit lieferzeiten liefertermin termin horaire horaires heuredelivraison horairedelivraison "
    "horario horadeentrega horariodeentrega",
    hours_start=_joined(_HOURS, _START)
    + _joined("受付 営業", _FROM)
    + "openfrom opentime openingtime / open opens opensat opening 開店時間 "
    "/ 開店 開店時刻 offnet geoffnetvon ouverture apertura",
    hours_end=_joined(_HOURS, _END) + _joined("受付 営業", _TO) + "opento openuntil closetime closingtime "
    "/ close closes closesat closing 閉店時間 / 閉店 閉店時刻 schließt geoffnetbis fermeture cierre",
    hours=_HOURS + "/ / hours",
    skills=_SKILLS,
    release="releasetime 出荷可能時刻",
    skip_cost="skipprice prize",
    vehicle=_VEHICLE,
    sequence=_SEQUENCE,
    shipment="",
)

# What is left of a header without the word for its end, as of `Pickup by` or `Abholzeit`.
OF_AN_END = Vocabulary(
    "stops",
    "",
    lon="lange laenge",
    name="location place point ort lieu lugar 場所",
    window_start="ready fruheste fruhester " + _joined("zeit fenster", _START) + _joined("時間 時刻 可能", _FROM),
    window_end="by spateste spatester avant antesde limite heurelimite horalimite 期限 まで "
    + _joined("zeit fenster", _END)
    + _joined("時間 時刻 可能", _TO),
    window="/ / time times datetime at zeit uhrzeit fenster heure hora 時間 時刻 日時 指定",
)
# Headers that are about one end, though they do not say so.
IMPLYING_AN_END = Vocabulary(
    "stops",
    "",
    from_service="loadingtime loadtime ladezeit beladezeit 積込時間 積み込み時間 tempsdechargement tiempodecarga",
    to_service="unloadtime entladezeit 荷降ろし時間 荷下ろし時間 荷卸し時間 荷卸時間 "
    "tempsdedechargement tiempodedescarga",
    from_window_start="/ / ready readytime readyat readyfrom bereit bereitab pret listo",
    to_window_end="/ / due duetime dueby duedate deadline frist 必着 必着時刻 納期",
)

_DEPOT = "start depot home 出発 出発地 拠点"
_RETURN = "end return 到着 到着地 帰着"
_TIP = (
    "reload unload tip dump landfill 処分場 処理場 荷降ろし場所 積込場所 entladestelle nachladestelle deponie "
    "decharge decheterie dechetterie exutoire lieudedechargement vertedero puntodedescarga lugardedescarga "
)
_SHIFT = "shift work tw schicht arbeitszeit turno"
_DRIVING = "driving drive drivingtime drivetime"
_WORKING = "working work workingtime worktime duty"
_DAILY_REST = "dailyrest overnightrest nightrest "

_OVERTIME = (
    "overtime ot uberstunden ueberstunden mehrarbeit heuressup heuressupp heuressupplementaires horasextra horasextras "
)

_TERMS_OF_PAY = Vocabulary(
    "fleet",
    "vehicle truck van driver cost 車両 ドライバー",
    cost_fixed="dayrate dailyrate costperday daycost 日額 車建て運賃 fixkosten tagessatz tagespauschale "
    "coutfixe forfaitjournalier costefijo costofijo tarifadiaria",
    cost_per_hour="hourlyrate rateperhour payperhour hourlypay hourlywage priceperhour 時給 "
    "stundensatz stundenlohn kostenprostunde tauxhoraire couthoraire coutparheure "
    "costeporhora costoporhora precioporhora preciohora tarifaporhora",
    cost_per_km="rateperkm kmrate priceperkm キロ単価 km単価 kilometersatz kmsatz kostenprokm "
    "coutparkm coutaukm coutkilometrique costeporkm costoporkm precioporkm",
    overtime_after=_joined(
        _OVERTIME, "after from threshold startsafter ab nach apres audelade apartirde desde despuesde"
    )
    + "seuilheuressup 残業開始 残業基準時間 "
    "/ regularhours standardhours normalhours basichours includedhours hoursincluded contracthours "
    "所定労働時間 所定時間 基本時間 regelarbeitszeit sollstunden heuresnormales heuresincluses horasordinarias",
    overtime_per_hour=_joined(
        _OVERTIME, "perhour perhr perh rate hourlyrate rateperhour costperhour cost pay price multiplier"
    )
    + _joined(_OVERTIME, "satz lohn prostunde parheure porhora")
    + _joined("taux tauxdes cout prix tarif precio coste costo tarifa", _OVERTIME + "heuresup horaextra")
    + _joined("残業 時間外 超過 延長", "単価 時給 時間単価 料金")
    + "残業代 / overtime",
    min_paid=_joined("min minimum guaranteed", "paid hours paidhours paidtime shift hourspaid")
    + "paidminimum 最低保証時間 保証時間 最低時間 最低稼働時間 mindeststunden mindestarbeitszeit garantiestunden "
    "heuresminimum heuresminimales heuresgaranties horasminimas horasgarantizadas",
    min_pay=_joined("min minimum guaranteed", "pay charge")
    + "最低保証 最低保証額 最低料金 mindestvergutung mindestpauschale remunerationminimale minimumgaranti pagominimo",
)

FLEET = Vocabulary(
    "fleet",
    "vehicle truck van fleet 車両 車輌 トラック fahrzeug",
    _TERMS_OF_PAY,
    id="code plate コード ナンバー 号車 / name type no number vehicle truck van driver 名 名称 番号 車種 車両 "
    "fahrzeug typ kennzeichen vehicule nom immatriculation vehiculo tipo matricula",
    count="vehicles trucks quantity qty numberofvehicles 台数 / anzahl nombre quantite cantidad",
    start_lat=_joined(_DEPOT, LAT) + "/ " + LAT,
    start_lon=_joined(_DEPOT, LON) + "/ " + LON,
    end_lat=_joined(_RETURN, LAT),
    end_lon=_joined(_RETURN, LON),
    depot="startdepot base 拠点 デポ 出発地 / " + _joined(_DEPOT, _POSITION) + _POSITION,
    end_depot="/ " + _joined(_RETURN, _POSITION),
    shift_start=_joined(_SHIFT, _START) + "starttime 勤務開始 稼働開始 出発時刻 始業 開始時刻 / start from 開始 "
    "/ early earliest von beginn arbeitsbeginn debut heurededebut horairedebut inicio desde",
    shift_end=_joined(_SHIFT, _END) + "endtime 勤務終了 稼働終了 帰着時刻 終業 終了時刻 / end to until 終了 "
    "/ late latest bis ende arbeitsende fin heuredefin horairefin hasta",
    shift="workinghours 勤務時間 稼働時間 就業時間 シフト "
    "/ / availability dienstzeit horairesdetravail heuresdetravail jornada horariodetrabajo horariolaboral "
    "hours schicht arbeitszeit einsatzzeit horaire horaires horario turno " + _WINDOW,
    skills=_SKILLS.replace("/", "equipment / ausstattung equipement equipamiento"),
    max_stops="最大件数",
    max_duration="maxtime maxduty maxdutytime 最大稼働時間 最大拘束時間 拘束時間上限",
    max_driving=_joined("max maximum maxdaily", _DRIVING)
    + _joined("driving drivingtime drivetime dailydriving", "limit max")
    + "maxtraveltime 最大運転時間 運転時間上限 運転時間の上限 運転上限 maxlenkzeit maximalelenkzeit tageslenkzeit "
    "conduitemax tempsdeconduitemax conduccionmaxima tiempomaximodeconduccion",
    max_distance="最大距離 最大走行距離",
    break_start="breakfrom breakearliest 休憩開始 / / reststart restfrom",
    break_end="breakto breaklatest 休憩終了 / / restend restto",
    break_duration="break breaktime breaklength 休憩 休憩時間",
    rest_duration="restlength restbreak drivingbreak 運転中断 運転中断時間 中断時間 lenkpause fahrtunterbrechung "
    "/ rest resttime",
    rest_after_driving=_joined("restafter breakafter maxcontinuous continuous", _DRIVING)
    + _joined("連続運転 連続運転時間", "上限 の上限")
    + "連続運転 連続運転時間 最大連続運転時間 pausenachlenkzeit conduitecontinue conduccioncontinua",
    rest_after_working=_joined("restafter breakafter maxcontinuous continuous", _WORKING)
    + _joined("連続 最大連続", "作業時間 勤務時間 労働時間 稼働時間")
    + "pausenacharbeitszeit travailcontinu trabajocontinuo",
    daily_rest_duration="/ " + _DAILY_REST + "休息 休息期間 休息時間 ruhezeit reposjournalier descansodiario",
    daily_rest_after_driving=_joined(_DAILY_REST, _joined("after", _DRIVING)) + "休息までの運転時間",
    daily_rest_after_working=_joined(_DAILY_REST, _joined("after", _WORKING))
    + _joined("休息までの", "作業時間 勤務時間 労働時間 稼働時間"),
    driver_rules="driverrule driversrules drivingrules hoursrules hosrules 運転規則 "
    "/ rules ruleset preset regulation law hos hoursofservice drivershours 規則 法令 適用法令 改善基準 改善基準告示",
    latest_departure="latestdeparturetime lateststart lateststarttime departby leaveby mustleaveby departurelatest "
    "departuredeadline 最遅出発 最遅出発時刻 最遅出発時間 最終出発時刻 出発期限 spatesteabfahrt "
    "spatesteabfahrtszeit spaetesteabfahrt spatesterstart abfahrtbis abfahrtspatestens departauplustard dernierdepart "
    "heurelimitededepart salidamastardia ultimasalida salidaamastardar horalimitedesalida",
    reload="reloadtime reloadduration 積込時間 / unloadtime unloadingtime tiptime 荷降ろし時間 "
    "nachladezeit entladezeit tempsderechargement tempsdedechargement tiempoderecarga tiempodedescarga",
    reload_at=_joined("reload unload tip", "at location locations site")
    + _joined(_TIP, _POSITION)
    + _TIP.removeprefix("reload unload"),
    reload_lat=_joined(_TIP, LAT) + _joined(LAT, _TIP),
    reload_lon=_joined(_TIP, LON) + _joined(LON, _TIP),
    before_end=_joined("reload unload empty tip", "beforeend beforereturn beforereturning atend")
    + "returnempty returnsempty endempty endsempty lastunloading finalunload 空車帰着 空車で帰着 空車帰庫 "
    "帰着前荷降ろし 帰庫前荷降ろし leerzuruck leerzurueck leereruckkehr entladenvorende vorendeentladen retouravide "
    "dechargeravantlafin videravantretour volvervacio regresovacio regresarvacio descargarantesdeterminar",
    max_trips="最大便数",
    cost_fixed="fixedcost 固定費",
    cost_per_hour="perhour hourlycost 時間単価",
    cost_per_km="perkm 距離単価",
)

# What a cell of `driver_rules` may say. The empty name is no rules.
PRESET_NAMES = {
    **dict.fromkeys(("eu", "europe", "europeanunion", "ue", "ec561", "5612006", "欧州"), "eu"),
    **dict.fromkeys(("japan", "jp", "jpn", "日本", "改善基準", "改善基準告示"), "japan"),
    **dict.fromkeys(("us", "usa", "unitedstates", "fmcsa", "米国", "アメリカ"), "us"),
    **dict.fromkeys(("no", "none", "exempt", "なし", "無し", "対象外"), ""),
}

# The drivers' lists, as haiso writes them.
LISTS = Vocabulary(
    "plan",
    "",
    vehicle="",
    number="",
    action="",
    id="",
    arrival="",
    start="",
    departure="",
    location="",
    status="",
    retry="",
)
