<?xml version="1.0" encoding="UTF-8"?>
<!-- The network's side of TS 34.229-1 A.5. SIPp runs this twice: for the INVITE, and for the SUBSCRIBE. -->
<scenario name="Conference event package">
  <recv request="INVITE" optional="true" next="call" rrs="true"/>

  <!-- A.5.1, for a UE with a GRUU and without IMS security. -->
  <recv request="SUBSCRIBE" rrs="true">
    <action>
      <ereg search_in="msg" check_it="true" assign_to="checked" regexp="^SUBSCRIBE sip:final@conf-factory\.triptych\.test SIP/2\.0"/>
      <ereg search_in="msg" check_it="true" assign_to="checked" regexp="Via: SIP/2\.0/WS [^[:cntrl:]]*;branch=z9hG4bK"/>
      <ereg search_in="hdr" header="From:" check_it="true" assign_to="subscriber" regexp="^.*sip:ann@triptych\.test.;tag=.+$"/>
      <ereg search_in="hdr" header="To:" check_it="true" assign_to="checked" regexp="^ *.sip:final@conf-factory\.triptych\.test.$"/>
      <ereg search_in="hdr" header="Contact:" check_it="true" assign_to="device" regexp="sip:ann@triptych\.test;gr=urn:uuid:[-0-9a-f]+"/>
      <ereg search_in="hdr" header="Expires:" check_it="true" assign_to="checked" regexp="^ *[1-9][0-9]*$"/>
      <ereg search_in="hdr" header="CSeq:" check_it="true" assign_to="checked" regexp="^ *[0-9]+ SUBSCRIBE$"/>
      <ereg search_in="hdr" header="Max-Forwards:" check_it="true" assign_to="checked" regexp="^ *[1-9][0-9]*$"/>
      <ereg search_in="hdr" header="Accept:" check_it="true" assign_to="checked" regexp="application/conference-info\+xml"/>
      <ereg search_in="hdr" header="Event:" check_it="true" assign_to="checked" regexp="^ *conference$"/>
      <ereg search_in="hdr" header="Content-Length:" check_it="true" assign_to="checked" regexp="^ *0$"/>
    </action>
  </recv>

  <!-- A.5.2 -->
  <send><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_Record-Route:]
    [last_From:]
    [last_To:];tag=notifier
    [last_Call-ID:]
    [last_CSeq:]
    Contact: <sip:final@conf-factory.triptych.test>
    Expires: 7200
    Content-Length: 0

  ]]></send>

  <!-- A.5.3, well-formed, and with a second user whom the page cannot know of otherwise. -->
  <send retrans="500"><![CDATA[
    NOTIFY [next_url] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
    Via: SIP/2.0/UDP scscf.3gpp.org;branch=[branch]-scscf
    [routes]
    From: <sip:final@conf-factory.triptych.test>;tag=notifier
    To:[$subscriber]
    Call-ID: [call_id]
    CSeq: 1 NOTIFY
    Contact: <sip:final@conf-factory.triptych.test>
    Event: conference
    Max-Forwards: 69
    Subscription-State: active;expires=7200
    Content-Type: application/conference-info+xml
    Content-Length: [len]

    <?xml version="1.0" encoding="UTF-8"?>
    <conference-info xmlns="urn:ietf:params:xml:ns:conference-info" entity="sip:final@conf-factory.triptych.test" state="full" version="0">
    <users>
    <user entity="sip:ann@triptych.test"><endpoint entity="[$device]">
    <status>connected</status><joining-method>dialed-in</joining-method>
    <media id="1"><type>audio</type><label>34567</label><src-id>1</src-id><status>sendrecv</status></media>
    </endpoint></user>
    <user entity="sip:tester@triptych.test"><endpoint entity="sip:tester@[local_ip]"><status>on-hold</status></endpoint></user>
    </users>
    </conference-info>
  ]]></send>
  <recv response="200"/>

  <!-- A body that is not well-formed, as those in the specification are not. -->
  <send retrans="500"><![CDATA[
    NOTIFY [next_url] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
    [routes]
    From: <sip:final@conf-factory.triptych.test>;tag=notifier
    To:[$subscriber]
    Call-ID: [call_id]
    CSeq: 2 NOTIFY
    Contact: <sip:final@conf-factory.triptych.test>
    Event: conference
    Max-Forwards: 69
    Subscription-State: active;expires=7200
    Content-Type: application/conference-info+xml
    Content-Length: [len]

    <conference-info xmlns="urn:ietf:params:xml:ns:conference-info" entity="sip:final@conf-factory.triptych.test" state="full" version="1">
    <users></user></conference-info>
  ]]></send>
  <recv response="200"/>

  <!-- A.5.3, condition A4 -->
  <send retrans="500"><![CDATA[
    NOTIFY [next_url] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
    [routes]
    From: <sip:final@conf-factory.triptych.test>;tag=notifier
    To:[$subscriber]
    Call-ID: [call_id]
    CSeq: 3 NOTIFY
    Contact: <sip:final@conf-factory.triptych.test>
    Event: conference
    Max-Forwards: 69
    Subscription-State: terminated;reason=noresource
    Content-Length: 0

  ]]></send>
  <recv response="200" next="done"/>

  <label id="call"/>
  <send retrans="500"><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_Record-Route:]
    [last_From:]
    [last_To:];tag=focus
    [last_Call-ID:]
    [last_CSeq:]
    Contact: <sip:final@conf-factory.triptych.test>;isfocus
    Content-Type: application/sdp
    Content-Length: [len]

    v=0
    o=- 1 1 IN IP4 [local_ip]
    s=-
    c=IN IP4 [local_ip]
    t=0 0
    m=audio [media_port] RTP/AVP 0
    m=video 0 RTP/AVP 96
    m=application 0 UDP/DTLS/SCTP webrtc-datachannel
  ]]></send>
  <recv request="ACK"/>
  <recv request="BYE"/>
  <send><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0

  ]]></send>

  <label id="done"/>
  <nop/>
  <Reference variables="checked"/>
</scenario>
